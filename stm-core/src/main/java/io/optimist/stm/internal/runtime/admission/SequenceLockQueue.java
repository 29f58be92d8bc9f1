package io.optimist.stm.internal.runtime.admission;

import io.optimist.stm.internal.runtime.waiting.Backoff;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * How a thread waits for the {@link SequenceLock}.
 *
 * <p>It stays away from the word for microseconds at a time, so that the holder runs a batch of
 * transactions out of its own cache. After a few tries it joins a fair queue, of which only the
 * first looks at the word. When that one has waited for a while it reserves the lock, so nobody
 * starves, and asks the holder to make way.
 */
public final class SequenceLockQueue {
  private static final long FIRST_SPIN_NANOS = Long.getLong("x.spin", 2_000);
  private static final int SPINS = Integer.getInteger("x.spins", 4);
  private static final long SLEEP_NANOS = 100_000;
  private static final int SLEEPS_BEFORE_RESERVING = 4;
  private static final long SLEEPS_PER_STALL_CHECK = Stall.PERIOD_NANOS / SLEEP_NANOS;

  private static final ReentrantLock QUEUE = new ReentrantLock(true);

  private SequenceLockQueue() {}

  /** Returns a token, or {@link SequenceLock#REFUSED} on finding the tracked phase. */
  public static long lock() {
    for (int spin = 0; spin <= SPINS && !SequenceLock.isReserved(); spin++) {
      if (spin > 0) {
        standBack(spin - 1);
      }
      long word = SequenceLock.read();
      long token = SequenceLock.isFree(word) ? SequenceLock.tryLock(word) : SequenceLock.REFUSED;
      if (token != SequenceLock.REFUSED || SequenceLock.isTracked(word)) {
        return token;
      }
    }
    QUEUE.lock();
    try {
      return lockAsFirst();
    } finally {
      SequenceLock.reserve(false);
      QUEUE.unlock();
    }
  }

  /** Leaves the word alone for a time that doubles with each round, counted from 0. */
  public static void standBack(int round) {
    long end = System.nanoTime() + (FIRST_SPIN_NANOS << round);
    while (System.nanoTime() - end < 0) {
      Thread.onSpinWait();
    }
  }

  private static long lockAsFirst() {
    Stall stall = null;
    try {
      for (long sleeps = 0; ; sleeps++) {
        SequenceLock.reserve(sleeps >= SLEEPS_BEFORE_RESERVING);
        long word = SequenceLock.read();
        for (int spin = 0;
            spin < Backoff.SPINS && SequenceLock.isHeld(word) && SequenceLock.isReserved();
            spin++) {
          Thread.onSpinWait();
          word = SequenceLock.read();
        }
        long token = SequenceLock.isFree(word) ? SequenceLock.trySeize(word) : SequenceLock.REFUSED;
        if (token != SequenceLock.REFUSED || SequenceLock.isTracked(word)) {
          return token;
        }
        if (SequenceLock.isHeld(word) && SequenceLock.isReserved()) {
          SequenceLock.request(word);
          stall = sleeps % SLEEPS_PER_STALL_CHECK == 0 ? watch(word, stall) : stall;
        }
        Backoff.sleepFor(SLEEP_NANOS);
      }
    } finally {
      if (stall != null) {
        stall.end();
      }
    }
  }

  /**
   * A holder is not meant to block. If it does, as in a service provider of the user's, it is told.
   */
  private static @Nullable Stall watch(long held, @Nullable Stall stall) {
    Thread holder = ThreadContext.threadOf(SequenceLock.holderOf(held));
    if (holder == null) {
      return stall;
    }
    Stall watching = stall == null ? new Stall(true) : stall;
    watching.check(holder, 0);
    return watching;
  }
}
