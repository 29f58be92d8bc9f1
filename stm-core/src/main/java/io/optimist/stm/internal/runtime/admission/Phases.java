package io.optimist.stm.internal.runtime.admission;

import io.optimist.stm.internal.jdk.StackProbe;
import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.setup.Pin;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.waiting.Backoff;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;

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
 * short, and if it fails is not repeated until many times as long has passed.
 */
public final class Phases {
  /**
   * The rounds of a {@link Backoff}, which take some 10 ms. A test that pins the phase tries at
   * every call.
   */
  private static final int MOST_ROUNDS =
      Backoff.SPINS_AND_YIELDS + (Setup.PIN == Pin.NONE ? 13 : 1);

  private static final int RESPITE_PER_WAIT = Setup.PIN == Pin.NONE ? 40 : 0;

  /** Counts the threads that have had to ask for the tracked phase, until they have begun. */
  private static final AtomicInteger DEMANDS = new AtomicInteger();

  /**
   * Calls that would run fast wait here, while the first of them waits for the tracked engine to
   * fall idle.
   */
  private static final ReentrantLock NEWCOMERS = new ReentrantLock();

  /** The next of these may lack a carrier, and must not hold up threads that need none. */
  private static final ReentrantLock VIRTUAL_NEWCOMERS = new ReentrantLock();

  private static final long ORIGIN = System.nanoTime();

  private static volatile long noTryBefore = ORIGIN;

  // Written under the lock. Others read them for the statistics.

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

  /** Returns a token for the lock in the fast phase, or {@link SequenceLock#REFUSED}. */
  public static long tryEnterFast() {
    if (System.nanoTime() - noTryBefore < 0) {
      return SequenceLock.REFUSED;
    }
    StackProbe.requireRoom(); // An overflow in taking the next lock would leave it held for good.
    ReentrantLock newcomers = Threads.isVirtual() ? VIRTUAL_NEWCOMERS : NEWCOMERS;
    newcomers.lock();
    try {
      long start = System.nanoTime();
      if (isTracked() && start - noTryBefore >= 0 && !outlastTrackedAttempts()) {
        long now = System.nanoTime();
        noTryBefore = now + RESPITE_PER_WAIT * (now - start);
      }
    } finally {
      newcomers.unlock();
    }
    return SequenceLockQueue.lock();
  }

  /** Returns how long it has been the fast phase, in all. */
  public static long fastNanos() {
    return fastNanos + (fast ? System.nanoTime() - changedAt : 0);
  }

  /** Returns the time since the first transaction. */
  public static long totalNanos() {
    return System.nanoTime() - ORIGIN;
  }

  /** Waits without the lock, so that transactions that are under way can make further attempts. */
  private static boolean outlastTrackedAttempts() {
    // A virtual thread that left its carrier might not get it back.
    for (int round = 0;
        round < Backoff.SPINS || (round < MOST_ROUNDS && !Threads.isVirtual());
        round++) {
      if (SequenceLock.isFree(SequenceLock.read()) || (isQuiet() && tryBeginFast())) {
        return true;
      }
      Backoff.pause(round);
    }
    return false;
  }

  private static boolean tryBeginFast() {
    long word = SequenceLock.read();
    if (!SequenceLock.isTracked(word) || SequenceLock.trySeize(word) == SequenceLock.REFUSED) {
      return false;
    }
    boolean begun = false;
    try {
      if (isQuiet()) {
        noteChange(true, System.nanoTime());
        begun = true;
      }
    } finally {
      if (begun) {
        SequenceLock.unlock(false);
      } else {
        SequenceLock.unlockTracked(false);
      }
    }
    return begun;
  }

  private static boolean isQuiet() {
    for (int i = 0; i < DescriptorPool.ALL.size(); i++) {
      if (!DescriptorPool.ALL.get(i).isFree()) {
        return false;
      }
    }
    return DEMANDS.get() == 0;
  }

  private static void noteChange(boolean toFast, long now) {
    fastNanos += fast ? now - changedAt : 0;
    changedAt = now;
    fast = toFast;
  }
}
