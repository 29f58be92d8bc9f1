package io.optimist.stm.internal.runtime.waiting;

import io.optimist.stm.internal.runtime.setup.Installation;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One thread's sleep in {@code Stm.retry}. */
public final class Waiter {
  // A waiter that polls sleeps for as long as it has waited so far, within these bounds.
  private static final long SHORTEST_POLL_NANOS = 1_000_000;
  private static final long LONGEST_POLL_NANOS = 100_000_000;

  /** The last of its entries among the {@link Waiters}, which leads to the others. */
  Waiters.@Nullable Entry newest;

  private final Thread thread = Thread.currentThread();
  private final boolean polls;
  private volatile boolean woken;

  /** One that polls also wakes by itself, since it waits for a change that no commit announces. */
  public Waiter(boolean polls) {
    this.polls = polls;
  }

  public void wake() {
    if (!woken) {
      woken = true;
      if (!thread.equals(Thread.currentThread())) {
        LockSupport.unpark(thread);
      }
    }
  }

  /**
   * Returns once woken, or throws what the caller of the atomic method is to get.
   *
   * @param retrier the method that called {@code Stm.retry}, if a twin did
   * @param sinceNanos the time that the limit counts from
   */
  public void sleep(@Nullable String retrier, long sinceNanos, long limitNanos) {
    // The first round runs even if woken, or a busy writer could hold off a limit or an interrupt.
    for (int round = 0; round == 0 || !woken; round++) {
      if (thread.isInterrupted()) {
        throw Installation.interruption(name(retrier) + " was interrupted in Stm.retry()");
      }
      long waited = System.nanoTime() - sinceNanos;
      long left = limitNanos - waited;
      if (left <= 0) {
        throw Installation.timeout(
            name(retrier) + " was still waiting after " + Duration.ofNanos(limitNanos));
      }
      if (round < Backoff.SPINS_AND_YIELDS) {
        Backoff.pause(round);
      } else if (polls) {
        long pause = Math.max(SHORTEST_POLL_NANOS, Math.min(waited, LONGEST_POLL_NANOS));
        LockSupport.parkNanos(this, Math.min(pause, left));
        return;
      } else if (limitNanos == RetryTerms.NO_LIMIT) {
        LockSupport.park(this);
      } else {
        LockSupport.parkNanos(this, left);
      }
    }
  }

  private static String name(@Nullable String retrier) {
    String transaction = Stacks.caller();
    return retrier == null || retrier.equals(transaction)
        ? transaction
        : transaction + ", in " + retrier + ",";
  }
}
