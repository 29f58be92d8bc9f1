package io.optimist.stm.internal.runtime.admission;

import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.setup.Pin;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.waiting.Backoff;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Moves the JVM between its two phases, so that attempts of the two engines never overlap.
 *
 * <p>An attempt of the tracked engine claims its descriptor, and goes on only if the {@link
 * SequenceLock} then says "tracked". A thread that starts the fast phase takes that lock, and goes
 * on only if it then sees each descriptor unclaimed. All four steps are sequentially consistent, so
 * at least one side sees the other. The fast engine leaves version words as they are, which is safe
 * because no tracked attempt lasts across a fast phase.
 *
 * <p>The tracked phase is always to be had, once the lock's holder has ended or made way. The fast
 * one is not: a tracked attempt may be waiting for one that has yet to begin. So the wait for it is
 * short, and is not repeated until many times as long has passed.
 */
public final class Phases {
  /**
   * The rounds of a {@link Backoff}, which take some 5 ms. A test that pins the phase tries at
   * every call.
   */
  private static final int MOST_ROUNDS = Backoff.SPINS_AND_YIELDS + (Setup.PIN == Pin.NONE ? 9 : 1);

  private static final int RESPITE_PER_WAIT = Setup.PIN == Pin.NONE ? 40 : 0;

  /** Counts the threads that have had to ask for the tracked phase, until they have begun. */
  private static final AtomicInteger DEMANDS = new AtomicInteger();

  private static final long ORIGIN = System.nanoTime();

  // Written under the lock. Others read them as hints, or for the statistics.
  private static long noTryBefore = ORIGIN;
  private static long changedAt = ORIGIN;
  private static long fastNanos;
  private static boolean fast;

  private Phases() {}

  /** Returns whether an attempt that has claimed its descriptor may run on the tracked engine. */
  @ForceInline
  static boolean isTracked() {
    return !Setup.PHASED || SequenceLock.isTracked(SequenceLock.read());
  }

  /** While there is a demand, no fast phase starts. */
  static void addDemands(int change) {
    DEMANDS.addAndGet(change);
  }

  /** Returns once it has been the tracked phase. The caller may have no descriptor claimed. */
  static void enterTracked() {
    SequenceLock.refuseReentry(SequenceLock.read());
    if (!isTracked() && SequenceLockQueue.lock() != SequenceLock.REFUSED) {
      try {
        noteChange(false, System.nanoTime());
      } finally {
        SequenceLock.unlockTracked(true);
      }
    }
  }

  /**
   * Returns a token for the lock in a fast phase that has just begun, or {@link
   * SequenceLock#REFUSED}.
   */
  public static long tryEnterFast(long tracked) {
    long start = System.nanoTime();
    long token =
        start - noTryBefore < 0 || DEMANDS.get() > 0
            ? SequenceLock.REFUSED
            : SequenceLock.trySeize(tracked);
    if (token == SequenceLock.REFUSED) {
      return token;
    }
    boolean entered = false;
    try {
      int rounds = awaitDescriptors();
      long now = rounds == 0 ? start : System.nanoTime();
      noTryBefore = now + RESPITE_PER_WAIT * (now - start);
      if (rounds < MOST_ROUNDS && DEMANDS.get() == 0) {
        noteChange(true, now);
        entered = true;
      }
    } finally {
      if (!entered) {
        SequenceLock.unlockTracked(false);
      }
    }
    return entered ? token : SequenceLock.REFUSED;
  }

  /** Returns how long it has been the fast phase, in all. */
  public static long fastNanos() {
    return fastNanos + (fast ? System.nanoTime() - changedAt : 0);
  }

  /** Returns the time since the first transaction. */
  public static long totalNanos() {
    return System.nanoTime() - ORIGIN;
  }

  /** Returns the rounds that it took, which are {@link #MOST_ROUNDS} if one is still claimed. */
  private static int awaitDescriptors() {
    int round = 0;
    for (int i = 0; i < DescriptorPool.ALL.size(); i++) {
      while (round < MOST_ROUNDS && !DescriptorPool.ALL.get(i).isFree()) {
        // A virtual thread that left its carrier might not get it back, and has the lock.
        if (round == Backoff.SPINS && Threads.isVirtual()) {
          return MOST_ROUNDS;
        }
        Backoff.pause(round++);
      }
    }
    return round;
  }

  private static void noteChange(boolean toFast, long now) {
    fastNanos += fast ? now - changedAt : 0;
    changedAt = now;
    fast = toFast;
  }
}
