package io.optimist.stm.internal.runtime.validation;

import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.ForceInline;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Keeps the times that transactions read in commit order, whichever clock they come from.
 *
 * <p>An attempt notes the monotonic time before its first reading and after its last. As it commits
 * it raises {@link #LATEST} to the second, and a writer that finds it beyond the first has been
 * overtaken and aborts. That step lies between locking and a full check of the reads, so its order
 * is the commit order. An overtaken reader may still commit, as of its snapshot, but may not move
 * the snapshot.
 */
@Contended
public final class TimeReads {
  private static final long ORIGIN = System.nanoTime() - 1;
  private static final AtomicLong LATEST = new AtomicLong();

  /** Since {@link #ORIGIN}, or 0 if the attempt has read no clock. */
  private long first;

  private long last;

  /** Called before and after each reading. */
  public void note() {
    last = System.nanoTime() - ORIGIN;
    if (first == 0) {
      first = last;
    }
  }

  @ForceInline
  public boolean any() {
    return first != 0;
  }

  public boolean isOvertaken() {
    return any() && LATEST.get() > first;
  }

  /** Takes the attempt's place in the order, and returns false if it has to be last and cannot. */
  public boolean takeTurn(boolean mustBeLast) {
    while (any()) {
      long latest = LATEST.get();
      if (mustBeLast && latest > first) {
        return false;
      }
      if (latest >= last || LATEST.compareAndSet(latest, last)) {
        break;
      }
    }
    return true;
  }

  @ForceInline
  void clear() {
    first = 0;
  }
}
