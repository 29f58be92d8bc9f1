package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.runtime.attempt.Transaction;

/** Clearing a thread's interrupt flag, which is an effect only if it is set. */
public final class Interrupts {
  private Interrupts() {}

  public static boolean interrupted(Transaction transaction) {
    if (!Thread.currentThread().isInterrupted()) {
      return false;
    }
    transaction.beforeEffect("java.lang.Thread#interrupted");
    return Thread.interrupted();
  }
}
