package io.optimist.stm.internal.runtime.abort;

/**
 * Carries a doomed attempt out to its entry point. It holds no state: the doom is recorded in the
 * transaction first, so untracked code that swallows the signal only delays the restart.
 */
public final class Signal extends Error {
  private static final long serialVersionUID = 1;

  @SuppressWarnings("StaticAssignmentOfThrowable") // Immutable, and without a stack trace.
  public static final Signal INSTANCE = new Signal();

  private Signal() {
    super("This transaction attempt is being restarted; do not catch this", null, false, false);
  }
}
