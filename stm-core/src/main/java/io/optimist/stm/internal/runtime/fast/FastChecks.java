package io.optimist.stm.internal.runtime.fast;

import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.admission.SequenceLock;

/**
 * What a running fast attempt asks. Each check passes or throws, so the JIT has no slow path to
 * merge, and all twins share one profile of it.
 */
public final class FastChecks {
  /** What a reader throws to start again with the lock. */
  @SuppressWarnings("StaticAssignmentOfThrowable") // Immutable, and without a stack trace.
  static final Error NEEDS_LOCK = new Stop();

  /**
   * What an attempt throws on finding that the lock's word has changed. It may have changed back
   * since.
   */
  @SuppressWarnings("StaticAssignmentOfThrowable")
  static final Error OVERTAKEN = new Stop();

  private FastChecks() {}

  @ForceInline
  public static void requireLock(long token) {
    if (!SequenceLock.isHeld(token)) {
      throw NEEDS_LOCK;
    }
  }

  /** Throws if the attempt is a reader whose reads may not have been consistent. */
  @ForceInline
  public static void validate(long token) {
    if (!SequenceLock.isHeld(token) && !SequenceLock.isStill(token)) {
      throw OVERTAKEN;
    }
  }

  /** Ends a reader that has lost, and a writer that is to make way. */
  @ForceInline
  public static void poll(long token) {
    if (SequenceLock.read() != token) {
      throw OVERTAKEN;
    }
  }

  /**
   * Does the same by a load that the JIT may merge with an earlier one, so it is no use in a loop.
   */
  @ForceInline
  public static void pollLightly(long token) {
    if (SequenceLock.readPlain() != token) {
      throw OVERTAKEN;
    }
  }

  private static final class Stop extends Error {
    private static final long serialVersionUID = 1;

    Stop() {
      super(null, null, false, false);
    }
  }
}
