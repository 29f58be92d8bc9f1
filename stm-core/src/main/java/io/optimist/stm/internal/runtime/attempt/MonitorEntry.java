package io.optimist.stm.internal.runtime.attempt;

import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.Doom;
import io.optimist.stm.internal.runtime.admission.SerialGate;
import io.optimist.stm.internal.runtime.admission.ThreadContext;
import io.optimist.stm.spi.Admission;
import org.jspecify.annotations.Nullable;

/**
 * How an attempt takes a shared monitor. If it can, it puts the effect off, as {@code MonitorReads}
 * describes.
 *
 * <p>The monitor's owner may be about to commit a transaction that dooms this one, and would then
 * wait for its writes to be undone. So a writer is {@linkplain SuspendedAttempt suspended} while it
 * blocks, which lets that thread undo them itself.
 *
 * <p>Threads outside change what the monitor guards and leave no version, as time changes a clock.
 * So taking it counts as reading one, and the later of two commits never saw the older state.
 */
public final class MonitorEntry {
  private static final Runnable NOTHING =
      new Runnable() {
        @Override
        public void run() {}
      };

  private final Transaction transaction;
  private @Nullable SuspendedAttempt suspended;

  /** Whether untracked code has called into the attempt. */
  private boolean joined;

  MonitorEntry(Transaction transaction) {
    this.transaction = transaction;
  }

  /** Called as untracked code calls an atomic method. It may hold locks that nobody has seen. */
  public void noteJoin() {
    joined = true;
  }

  /** Called just before the monitor is taken. */
  public void begin(Object monitor) {
    transaction.status.throwIfDoomed();
    boolean isHeld = transaction.scopes.monitors.isHeld();
    if (!mayPutEffectOff() || !transaction.scopes.tryReadUnder(monitor)) {
      transaction.beforeEffect(Transaction.BY_MONITOR);
      transaction.scopes.acquired(monitor);
    } else if (!isHeld
        && transaction.admission() == Admission.OPTIMISTIC
        && transaction.writes.holdsLocks()) {
      suspended = SuspendedAttempt.of(transaction, ThreadContext.current(), NOTHING);
    }
  }

  /** Called once any monitor has been taken. An attempt that was in the way starts again, alone. */
  @ForceInline
  public void end() {
    SuspendedAttempt attempt = suspended;
    if (attempt != null) {
      suspended = null;
      if (!attempt.end()) {
        transaction.status.clear();
        throw transaction.status.restart(Doom.NEEDS_SERIAL_MODE);
      }
    }
    if (transaction.scopes.monitors.isHeld()) {
      transaction.validator.times.note();
    }
  }

  @ForceInline
  void clear() {
    joined = false;
    if (suspended != null) { // Only an error can have come between the two steps.
      suspended = null;
    }
  }

  /**
   * A pessimistic attempt waits for others without a limit. A thread that has closed the gate is
   * waiting for this attempt, and may own the monitor.
   */
  private boolean mayPutEffectOff() {
    return !transaction.serial.isIrrevocable()
        && !joined
        && (transaction.admission() == Admission.ALONE
            || (transaction.admission() == Admission.OPTIMISTIC
                && !transaction.search.isInSearch()
                && SerialGate.isOpen()));
  }
}
