package io.optimist.stm.internal.runtime.attempt;

import io.optimist.stm.internal.jdk.StackProbe;
import io.optimist.stm.internal.runtime.admission.ThreadContext;
import io.optimist.stm.internal.runtime.waiting.Suspension;
import io.optimist.stm.spi.Admission;

/**
 * The {@link Suspension} of a transaction. What the policy and the gate have granted belongs to the
 * thread and cannot be revoked by another, so the thread gives it up here and asks again
 * afterwards.
 */
public final class SuspendedAttempt extends Suspension {
  private final Transaction transaction;
  private final ThreadContext thread;
  private final Runnable beforeRollback;
  private boolean displaced;

  private SuspendedAttempt(Transaction transaction, ThreadContext thread, Runnable beforeRollback) {
    super(transaction.admission() != Admission.OPTIMISTIC);
    this.transaction = transaction;
    this.thread = thread;
    this.beforeRollback = beforeRollback;
  }

  /**
   * Takes the thread out of an attempt that is not irrevocable.
   *
   * @param beforeRollback is run by whichever thread revokes the attempt
   */
  public static SuspendedAttempt of(
      Transaction transaction, ThreadContext thread, Runnable beforeRollback) {
    StackProbe.requireRoom();
    Admission admission = transaction.admission();
    SuspendedAttempt suspended = new SuspendedAttempt(transaction, thread, beforeRollback);
    suspended.open();
    thread.suspension = suspended;
    thread.setRunning(null);
    if (admission == Admission.ALONE) {
      transaction.setRunning(
          false); // Newcomers must get far enough to learn that they have to leave.
    } else if (admission == Admission.PESSIMISTIC && transaction.anotherMayWrite()) {
      suspended.revoke(); // Its reads are never checked, and are about to lose their protection.
    }
    transaction.leave();
    return suspended;
  }

  public Transaction transaction() {
    return transaction;
  }

  /**
   * Rolls the attempt back, so that this thread may run another transaction. Returns whether this
   * is the first such call.
   */
  public boolean displace() {
    revoke();
    transaction.logs.undoAll();
    boolean first = !displaced;
    displaced = true;
    return first;
  }

  /**
   * Puts the thread back in its attempt. If that was revoked it returns false, and the thread stays
   * outside until the attempt's frames have unwound.
   */
  public boolean end() {
    boolean readmitted = false;
    try {
      readmitted = !isRevoked() && transaction.reenter();
    } finally {
      if (!readmitted) {
        revoke();
      }
    }
    if (!close()) {
      transaction.leave();
      return false;
    }
    thread.setRunning(transaction);
    thread.suspension = null;
    return true;
  }

  @Override
  protected void rollBackShared() {
    transaction.status.displace();
    beforeRollback.run();
    transaction.writes.rollBackShared();
    transaction.validator.acceptNothing(); // Frames that go on with it fail at their next access.
    transaction.setRunning(false);
  }

  @Override
  protected void resume() {
    transaction.setRunning(true);
  }
}
