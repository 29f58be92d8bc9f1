package io.optimist.stm.internal.checker.flow;

/** How code runs, as far as transactions go. */
public enum Mode {
  TRANSACTION,
  /** In a transaction that is declared to run alone. */
  IRREVOCABLE,
  /** As untracked code that a transaction has called. */
  UNTRACKED,
  /** Outside transactions, where other threads may be running some. */
  OUTSIDE,
  /** Outside transactions, where the only other threads are those that this one has started. */
  MAIN,
  /** Outside transactions, and not to be judged. */
  EXEMPT;

  public boolean isTracked() {
    return this == TRANSACTION || this == IRREVOCABLE;
  }

  public boolean isInTransaction() {
    return isTracked() || this == UNTRACKED;
  }
}
