package io.optimist.stm.internal.runtime.admission;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A lock that one attempt holds to keep others out. Those that wait for it watch for a {@link
 * Stall}.
 *
 * <p>It is fair, except that a bounded number of turns in a row may jump the queue. Strict fairness
 * would cost a context switch per transaction.
 */
public final class TurnLock {
  private static final int JUMPS_PER_FAIR_TURN = 1024;

  private final OwnedLock lock = new OwnedLock();

  /** Guarded by the lock. */
  private int jumps;

  /** Counts the times that it was taken. Written under the lock, and only a hint to others. */
  private long turns;

  /** Takes the lock, unless that would mean waiting or jumping the queue once too often. */
  public boolean tryLock() {
    if (!lock.tryLock()) {
      return false;
    }
    if (++jumps > JUMPS_PER_FAIR_TURN && lock.hasQueuedThreads()) {
      lock.unlock();
      return false;
    }
    turns++;
    return true;
  }

  /**
   * Queues for the lock.
   *
   * @param mayThrow whether the wait may end in an exception, to break a deadlock
   */
  public void lock(boolean mayThrow) {
    boolean interrupted = false;
    Stall stall = null;
    try {
      // A timeout loses the place in the queue, so while the holders get on the waits grow longer.
      for (long nanos = Stall.PERIOD_NANOS; ; ) {
        try {
          if (lock.tryLock(nanos, TimeUnit.NANOSECONDS)) {
            break;
          }
        } catch (InterruptedException e) {
          interrupted = true;
          continue;
        }
        stall = stall == null ? new Stall(mayThrow) : stall;
        Thread holder = lock.holder();
        nanos = holder != null && stall.check(holder, turns) ? Stall.PERIOD_NANOS : 2 * nanos;
      }
    } finally {
      if (stall != null) {
        stall.end();
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    jumps = 0;
    turns++;
  }

  public void unlock() {
    lock.unlock();
  }

  public boolean isHeldByCurrentThread() {
    return lock.isHeldByCurrentThread();
  }

  private static final class OwnedLock extends ReentrantLock {
    private static final long serialVersionUID = 1;

    OwnedLock() {
      super(true);
    }

    @Nullable Thread holder() {
      return getOwner();
    }
  }
}
