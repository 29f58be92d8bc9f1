package io.optimist.stm.internal.runtime.fast;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.jit.ForceInline;

/** Counts the commits of the fast engine. */
public final class FastCounts {
  private static final int STRIPES =
      Integer.highestOneBit(Math.min(Runtime.getRuntime().availableProcessors(), 32)) * 8;

  /** In longs, so that no two stripes are in one prefetched pair of lines. */
  private static final int WIDTH = 16;

  /** The lock's holder counts in the first stripe, and readers in one of those that follow. */
  private static final long[] CELLS = new long[(STRIPES + 3) * WIDTH];

  private static final long LOCKED = Memory.longOffset(WIDTH);

  private FastCounts() {}

  public static long commits() {
    long sum = 0;
    for (int stripe = 1; stripe < STRIPES + 2; stripe++) {
      sum += Memory.getLongVolatile(CELLS, Memory.longOffset(stripe * WIDTH));
    }
    return sum;
  }

  /** The caller holds the lock. */
  static long ofHolders() {
    return Memory.getLong(CELLS, LOCKED);
  }

  /** Returns how many have committed under the lock, with this one. */
  @ForceInline
  static long countHolder() {
    long count = Memory.getLong(CELLS, LOCKED) + 1;
    Memory.putLong(CELLS, LOCKED, count);
    return count;
  }

  @ForceInline
  static void countReader() {
    int stripe = (int) Threads.idOf(Thread.currentThread()) & (STRIPES - 1);
    Memory.addLong(CELLS, Memory.longOffset((stripe + 2) * WIDTH), 1);
  }
}
