package io.optimist.stm.internal.runtime.attempt;

import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.ControlFlow;
import io.optimist.stm.internal.runtime.abort.Status;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.scope.Scopes;
import io.optimist.stm.internal.runtime.validation.DeferredReads;
import org.jspecify.annotations.Nullable;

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

  /** What it has thrown, set likewise. */
  public @Nullable Throwable thrown;

  private final Status status;
  private final Logs logs;
  private final Scopes scopes;
  private final DeferredReads deferred;

  Nesting(Status status, Logs logs, Scopes scopes, DeferredReads deferred) {
    this.status = status;
    this.logs = logs;
    this.scopes = scopes;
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

  /** Closes the inner atomic methods that a throw has left, and undoes them unless it is a jump. */
  public void unwind() {
    if (ControlFlow.isJump(thrown)) {
      logs.leaveSavepoint(unwindTo);
    } else {
      scopes.undoSavepoint(unwindTo);
    }
    clear();
  }

  @ForceInline
  void clear() {
    if (unwindTo != NOT_UNWINDING) {
      unwindTo = NOT_UNWINDING;
      thrown = null;
    }
  }
}
