package io.optimist.stm.internal.runtime.waiting;

import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.runtime.setup.Setup;
import java.util.concurrent.locks.LockSupport;

/** How to wait for another thread, which may be off the CPU: spin a little, yield, then sleep. */
public final class Backoff {
  /** The rounds of {@link #pause} that only spin. */
  public static final int SPINS = 64;

  /** The rounds of {@link #pause} before it starts to sleep. */
  public static final int SPINS_AND_YIELDS = SPINS + 16;

  private static final int SPINNING_ABORTS = 6;
  private static final int YIELDING_ABORTS = 10;
  private static final long SHORTEST_SLEEP_NANOS = 20_000;
  private static final int MOST_DOUBLINGS = 6;

  private Backoff() {}

  /** Waits one round, counted from 0, for a condition that the caller polls. */
  public static void pause(int round) {
    if (Setup.OBSERVED) {
      Setup.OBSERVER.waiting();
    }
    if (round < SPINS) {
      Thread.onSpinWait();
    } else if (round < SPINS_AND_YIELDS) {
      giveWay();
    } else {
      sleep(round - SPINS_AND_YIELDS);
    }
  }

  /** Returns true for one round in so many that together they take about {@code nanos}. */
  public static boolean endsPeriod(int round, long nanos) {
    long rounds = nanos / (SHORTEST_SLEEP_NANOS << MOST_DOUBLINGS);
    return round > SPINS_AND_YIELDS && round % rounds == 0;
  }

  /** Waits a random time that grows with the number of aborts in a row. */
  public static void afterAbort(int aborts) {
    if (aborts <= SPINNING_ABORTS) {
      for (int spins = Threads.nextRandom(16 << aborts); spins > 0; spins--) {
        Thread.onSpinWait();
      }
    } else if (aborts <= YIELDING_ABORTS) {
      giveWay();
    } else {
      sleep(aborts - YIELDING_ABORTS);
    }
  }

  private static void sleep(int doublings) {
    Suspension.revokeOverdue();
    sleepFor(SHORTEST_SLEEP_NANOS << Math.min(doublings, MOST_DOUBLINGS));
  }

  /** Parks the thread, whether or not it has been interrupted. */
  public static void sleepFor(long nanos) {
    // An interrupted thread would not park at all, so the flag is put aside meanwhile.
    boolean interrupted = Thread.interrupted();
    LockSupport.parkNanos(nanos);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on it.
  private static void giveWay() {
    Thread.yield();
  }
}
