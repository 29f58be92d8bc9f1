package io.optimist.stm.internal.runtime.waiting;

import io.optimist.stm.internal.runtime.setup.Installation;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One thread's sleep in {@code Stm.retry}. */
public final class Waiter {
  /** The last of its entries among the {@link Waiters}, which leads to the others. */
  Waiters.@Nullable Entry newest;

  private final Thread thread = Thread.currentThread();
  private volatile boolean woken;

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
      long left = limitNanos - (System.nanoTime() - sinceNanos);
      if (left <= 0) {
        throw Installation.timeout(
            name(retrier) + " was still waiting after " + Duration.ofNanos(limitNanos));
      }
      if (round < Backoff.SPINS_AND_YIELDS) {
        Backoff.pause(round);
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
