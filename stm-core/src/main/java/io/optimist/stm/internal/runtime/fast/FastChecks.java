package io.optimist.stm.internal.runtime.fast;

import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.admission.SequenceLock;
import io.optimist.stm.internal.runtime.setup.FastPath;
import io.optimist.stm.internal.runtime.setup.Setup;

/** What a running fast attempt asks, and the ways in which it is told to stop. */
public final class FastChecks {
  /** What a reader throws to start again with the lock. */
  @SuppressWarnings("StaticAssignmentOfThrowable") // Immutable, and without a stack trace.
  static final Error NEEDS_LOCK = new NeedsLock();

  /**
   * A waiter asks some thousands of times a second, and only a holder that is running hears it. So
   * one that is off the processor loses nothing by that.
   */
  private static final int REQUESTS_BEFORE_MAKING_WAY = 64;

  // Guarded by the lock.

  private static boolean mustFinish;
  private static int requests;
  private static long requestsSince;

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
      throw Signal.INSTANCE;
    }
  }

  /** Returns false if it is time for a {@link #poll}. The answer may be an old one. */
  @ForceInline
  public static boolean isUndisturbed(long token) {
    return SequenceLock.readPlain() == token;
  }

  /** Does the same by a load that the JIT cannot move out of a loop. */
  @ForceInline
  public static boolean isStillUndisturbed(long token) {
    return SequenceLock.read() == token;
  }

  /** Ends a reader that has lost, and a writer that has long kept another thread waiting. */
  @DontInline
  public static void poll(long token) {
    validate(token);
    if (SequenceLock.isHeld(token)
        && SequenceLock.takeRequest(token)
        && Setup.FAST_PATH == FastPath.ADAPTIVE
        && !mustFinish) {
      long commits = FastCounts.ofHolders();
      requests = commits == requestsSince ? requests + 1 : 1;
      requestsSince = commits;
      if (requests > REQUESTS_BEFORE_MAKING_WAY) {
        throw Signal.INSTANCE;
      }
    }
  }

  /** Says whether the holder is to ignore waiters. */
  static void setMustFinish(boolean must) {
    mustFinish = must;
  }

  /** Called when a holder is undone. */
  static void clear() {
    SequenceLock.liftDoom();
    requests = 0;
  }

  private static final class NeedsLock extends Error {
    private static final long serialVersionUID = 1;

    NeedsLock() {
      super(null, null, false, false);
    }
  }
}
