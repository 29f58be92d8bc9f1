package io.optimist.stm.internal.runtime.admission;

import io.optimist.stm.internal.jdk.StackProbe;
import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.runtime.waiting.Backoff;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * How a thread waits for the {@link SequenceLock}.
 *
 * <p>It stays away from the word for a microsecond or so at a time, so that the holder runs a batch
 * of transactions out of its own cache. After a few tries it joins a fair queue, of which only the
 * first looks at the word. When that one has waited for a while it reserves the lock for each of
 * its tries, so nobody starves. If one attempt has held the lock for some 10 ms it is told to make
 * way.
 */
public final class SequenceLockQueue {
  private static final long FIRST_SPIN_NANOS = 500;
  private static final int SPINS = 2;
  private static final long SLEEP_NANOS = 100_000;
  private static final int SLEEPS_BEFORE_RESERVING = 4;

  /** Sleeps are counted, and not time, so that a pause of the whole JVM evicts nobody. */
  private static final int SLEEPS_BEFORE_EVICTING = 64;

  private static final long SLEEPS_PER_STALL_CHECK = Stall.PERIOD_NANOS / SLEEP_NANOS;

  private static final long RESERVED_NANOS = 30_000;

  private static final ReentrantLock PLATFORM_QUEUE = new ReentrantLock(true);

  /** The first of these may lack a carrier, and must not hold up threads that need none. */
  private static final ReentrantLock VIRTUAL_QUEUE = new ReentrantLock(true);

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
    StackProbe.requireRoom(); // It has to leave the queue with the lock in hand.
    ReentrantLock queue = Threads.isVirtual() ? VIRTUAL_QUEUE : PLATFORM_QUEUE;
    queue.lock();
    try {
      return lockAsFirst();
    } finally {
      queue.unlock();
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
    long progress = -1;
    long sleepsInVain = 0;
    try {
      for (long sleeps = 0; ; sleeps++) {
        boolean starves = sleeps >= SLEEPS_BEFORE_RESERVING;
        long token = starves ? tryWithReservation() : tryOnce();
        long word = SequenceLock.read();
        if (token != SequenceLock.REFUSED || SequenceLock.isTracked(word)) {
          return token;
        }
        sleepsInVain = progress == SequenceLock.progress() ? sleepsInVain + 1 : 0;
        progress = SequenceLock.progress();
        if (sleepsInVain >= SLEEPS_BEFORE_EVICTING && SequenceLock.isHeld(word)) {
          SequenceLock.evict(word);
          stall = sleepsInVain % SLEEPS_PER_STALL_CHECK == 0 ? watch(word, stall) : stall;
        }
        Backoff.sleepFor(SLEEP_NANOS);
      }
    } finally {
      if (stall != null) {
        stall.end();
      }
    }
  }

  private static long tryOnce() {
    long word = SequenceLock.read();
    return SequenceLock.isFree(word) ? SequenceLock.trySeize(word) : SequenceLock.REFUSED;
  }

  /** The reservation ends before the thread sleeps, so that the lock never waits for a sleeper. */
  private static long tryWithReservation() {
    long end = System.nanoTime() + RESERVED_NANOS;
    SequenceLock.reserve(true);
    try {
      long token = tryOnce();
      for (; token == SequenceLock.REFUSED && System.nanoTime() - end < 0; token = tryOnce()) {
        Thread.onSpinWait();
      }
      return token;
    } finally {
      SequenceLock.reserve(false);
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
