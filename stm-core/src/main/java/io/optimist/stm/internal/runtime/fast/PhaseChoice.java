package io.optimist.stm.internal.runtime.fast;

import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.runtime.setup.FastPath;
import io.optimist.stm.internal.runtime.setup.Pin;
import io.optimist.stm.internal.runtime.setup.Setup;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Which phase the JVM should be in. No thread looks after that: those that wait for the lock, and
 * now and then one in the tracked phase, take a sample for the {@link Trials}. While neither
 * happens the fast engine has no rival, and pays for no measurement.
 */
final class PhaseChoice {
  /** Whether every call has to ask, because tests decide. */
  static final boolean IS_FORCED = Setup.PIN == Pin.TRACKED || Setup.PIN == Pin.SWITCHING;

  private static final boolean IS_MEASURED =
      Setup.FAST_PATH == FastPath.ADAPTIVE && Setup.PIN == Pin.NONE;
  private static final int CALLS_PER_SAMPLE = 32;
  private static final int CALLS_PER_FORCED_PHASE = 4;

  /**
   * At first a thread leaves the fast phase for each site that is linked, which is no reason for a
   * trial.
   */
  private static final long LINKING_NANOS = 2_000_000_000;

  private static final Trials TRIALS = new Trials();
  private static final AtomicBoolean SAMPLING = new AtomicBoolean();

  private static volatile boolean fast = Setup.PIN != Pin.TRACKED;
  private static volatile long nextSampleAt = System.nanoTime() + LINKING_NANOS;

  private static volatile boolean contended;

  /** Whether transactions are so long that each can afford to look at the time. */
  private static volatile boolean slow = true;

  private static int forcedCalls;

  private PhaseChoice() {}

  /** For a thread that has time to look at the clock. */
  static boolean prefersFast() {
    if (Setup.PIN == Pin.SWITCHING) {
      return forcedCalls++ / CALLS_PER_FORCED_PHASE % 2 == 0;
    }
    if (IS_MEASURED) {
      long now = System.nanoTime();
      if (now - nextSampleAt >= 0 && SAMPLING.compareAndSet(false, true)) {
        sample(now);
      }
    }
    return fast;
  }

  static boolean prefersFastAfterConflict() {
    if (!contended) {
      contended = true;
      nextSampleAt = System.nanoTime();
    }
    return prefersFast();
  }

  static boolean prefersFastWhileTracked() {
    return (!IS_MEASURED || slow || Threads.nextRandom(CALLS_PER_SAMPLE) == 0)
        ? prefersFast()
        : fast;
  }

  private static void sample(long now) {
    try {
      TRIALS.sample(now, Totals.now().commits);
      nextSampleAt = TRIALS.nextSampleAt();
      slow = TRIALS.isSlow();
      fast = TRIALS.wantsFast();
    } finally {
      SAMPLING.set(false);
    }
  }
}
