package io.optimist.stm.internal.runtime.attempt;

import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.Status;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.validation.DeferredReads;

/**
 * Closed nesting: an inner atomic method is a savepoint. Undoing one keeps its reads and its locks,
 * because what follows depends on why it threw.
 */
@Contended
public final class Nesting {
  private static final int NOT_UNWINDING = -1;

  /**
   * The level of an inner atomic method that has thrown and is not undone yet. Generated code sets
   * it without a call, which works even when the stack is exhausted.
   */
  public int unwindTo = NOT_UNWINDING;

  private final Status status;
  private final Logs logs;
  private final DeferredReads deferred;

  Nesting(Status status, Logs logs, DeferredReads deferred) {
    this.status = status;
    this.logs = logs;
    this.deferred = deferred;
  }

  /**
   * Runs first in each exception handler of a twin. A doomed attempt goes no further; any other
   * undoes the inner atomic methods that an exception has left.
   */
  @ForceInline
  public void settle() {
    status.throwIfDoomed();
    deferred.requireSearchFinished();
    if (unwindTo != NOT_UNWINDING) {
      unwind();
    }
  }

  /** Undoes the inner atomic methods that an exception or a retry has left. */
  public void unwind() {
    logs.undoSavepoint(unwindTo);
    unwindTo = NOT_UNWINDING;
  }

  @ForceInline
  void clear() {
    unwindTo = NOT_UNWINDING;
  }
}
