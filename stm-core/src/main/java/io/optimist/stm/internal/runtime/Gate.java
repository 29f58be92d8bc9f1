package io.optimist.stm.internal.runtime;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Lets one attempt run alone, at no cost in shared writes to the attempts that do not.
 *
 * <p>An ordinary attempt claims its descriptor and then reads {@link #turns}. One that wants to be
 * alone takes {@link #LOCK}, makes {@code turns} odd, and then waits until it has seen each other
 * descriptor unclaimed. All four steps are sequentially consistent, so at least one side sees the
 * other. An attempt that finds the gate closed lets go of its descriptor and queues on the lock; it
 * claims again while holding it, so a stream of lone attempts cannot starve it.
 *
 * <p>A {@link Glance} is not waited for. It counts only if {@code turns} is even, and the same
 * before and after its reads.
 *
 * <p>The lock is fair, except that a bounded number of turns in a row may jump the queue. Strict
 * fairness would cost a context switch per transaction.
 */
final class Gate {
  private static final ReentrantLock LOCK = new ReentrantLock(true);
  private static final int JUMPS_PER_FAIR_TURN = 1024;

  /** Counts closings and openings, so it is odd while the gate is closed. Set under the lock. */
  private static volatile long turns;

  /** Guarded by {@link #LOCK}. */
  private static int jumps;

  private Gate() {}

  static Transaction enterWithOthers(Seat seat) {
    Transaction transaction = tryEnter(seat);
    return transaction != null ? transaction : enterOnceOpen(seat);
  }

  @ForceInline
  static boolean isOpen() {
    return (turns & 1) == 0;
  }

  @ForceInline
  static long lastOpening() {
    return turns & ~1;
  }

  /** Looks after every earlier load. */
  @ForceInline
  static boolean hasStayedOpenSince(long opening) {
    Memory.acquireFence();
    return turns == opening;
  }

  /** Shuts the gate. The caller must still wait for the attempts that are inside. */
  static void close() {
    if (!tryClose()) {
      if (Choices.OBSERVED) {
        Choices.OBSERVER.waiting();
      }
      LOCK.lock();
      jumps = 0;
      turns = turns | 1;
    }
  }

  /** Acts as {@link #close} unless that would mean waiting. */
  static boolean tryClose() {
    if (!LOCK.isHeldByCurrentThread()) {
      if (!LOCK.tryLock()) {
        return false;
      }
      if (++jumps > JUMPS_PER_FAIR_TURN && LOCK.hasQueuedThreads()) {
        LOCK.unlock();
        return false;
      }
    }
    turns = turns | 1;
    return true;
  }

  /** Opens the gate if this thread closed it. */
  static void open() {
    if (LOCK.isHeldByCurrentThread()) {
      turns = (turns | 1) + 1;
      LOCK.unlock();
    }
  }

  private static @Nullable Transaction tryEnter(Seat seat) {
    if (isOpen()) {
      Transaction transaction = Descriptors.claim(seat);
      if (isOpen()) {
        return transaction;
      }
      Descriptors.release(transaction);
    }
    return null;
  }

  @DontInline
  private static Transaction enterOnceOpen(Seat seat) {
    for (int round = 0; round < Backoff.SPINS; round++) {
      Backoff.pause(round);
      Transaction transaction = tryEnter(seat);
      if (transaction != null) {
        return transaction;
      }
    }
    LOCK.lock();
    try {
      jumps = 0;
      return Descriptors.claim(seat);
    } finally {
      LOCK.unlock();
    }
  }
}
