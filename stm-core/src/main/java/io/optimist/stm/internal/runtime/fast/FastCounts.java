package io.optimist.stm.internal.runtime.fast;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.admission.SequenceLock;

/** Counts the commits of the fast engine. */
public final class FastCounts {
  private static final int STRIPES =
      Integer.highestOneBit(Math.min(Runtime.getRuntime().availableProcessors(), 32)) * 8;

  /** In longs, so that no two stripes are in one prefetched pair of lines. */
  private static final int WIDTH = 16;

  /** For readers. A holder counts in the lock. */
  private static final long[] CELLS = new long[(STRIPES + 2) * WIDTH];

  private FastCounts() {}

  public static long commits() {
    long sum = SequenceLock.commits();
    for (int stripe = 1; stripe <= STRIPES; stripe++) {
      sum += Memory.getLongVolatile(CELLS, Memory.longOffset(stripe * WIDTH));
    }
    return sum;
  }

  @ForceInline
  static void countReader() {
    int stripe = (int) Threads.idOf(Thread.currentThread()) & (STRIPES - 1);
    Memory.addLong(CELLS, Memory.longOffset((stripe + 1) * WIDTH), 1);
  }
}
