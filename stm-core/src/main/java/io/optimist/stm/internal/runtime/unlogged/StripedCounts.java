package io.optimist.stm.internal.runtime.unlogged;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.admission.Counts;
import io.optimist.stm.internal.runtime.admission.ThreadContext;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.word.Words;

/**
 * Counts {@link UnloggedAttempt}s, which have no descriptor to count in. A thread counts in one
 * stripe, and moves to the next when it collides with another. Methods take the stripe's slots in
 * turn.
 *
 * <p>An unlogged attempt that gives up has wasted its time, so a slot where over one in {@link
 * #FAILURE_COST} does so rests for a while. Threads that share a stripe may lose updates to that
 * reckoning, but never to the counts of commits.
 */
public final class StripedCounts {
  private static final int COUNT =
      Integer.highestOneBit(Math.min(Runtime.getRuntime().availableProcessors(), 32)) * 8;

  private static final int SLOTS = 32;
  private static final int CELLS_PER_SLOT = 5;

  /** In longs. The unused ones keep stripes out of each other's prefetched pair of lines. */
  private static final int WIDTH = SLOTS * CELLS_PER_SLOT + 16;

  private static final long[] CELLS = new long[(COUNT + 2) * WIDTH];

  // The cells of a slot.
  private static final int PLAIN = 0;
  private static final int RELAXED = 1;
  private static final int RESTS_LEFT = 2;
  private static final int DEBT = 3;
  private static final int COMMITS_AT_FAILURE = 4;

  /** What a failure adds to the debt. Each commit pays off one. */
  private static final int FAILURE_COST = 6;

  private static final int MOST_DEBT = 16 * FAILURE_COST;
  private static final int REST = 1024;

  private StripedCounts() {}

  /** Returns whether this transaction is to do without an unlogged attempt. */
  @ForceInline
  static boolean isResting(ThreadContext thread, int method) {
    long left = Memory.getLong(CELLS, offset(thread.stripe, method, RESTS_LEFT));
    if (left > 0) {
      Memory.putLong(CELLS, offset(thread.stripe, method, RESTS_LEFT), left - 1);
    }
    return left > 0;
  }

  @ForceInline
  static void countCommit(ThreadContext thread, int method, boolean relaxed) {
    int cell = relaxed ? RELAXED : PLAIN;
    long offset = offset(thread.stripe, method, cell);
    long count = Memory.getLong(CELLS, offset);
    if (!Memory.compareAndSetLong(CELLS, offset, count, count + 1)) {
      countInNextStripe(thread, method, cell);
    }
  }

  @DontInline
  static void countFailure(ThreadContext thread, int method) {
    if (Setup.OBSERVED) {
      Setup.OBSERVER.gaveUp();
    }
    int slot = index(thread.stripe, method);
    long commits = CELLS[slot + PLAIN] + CELLS[slot + RELAXED];
    long paid = commits - CELLS[slot + COMMITS_AT_FAILURE];
    long debt = Math.max(0, CELLS[slot + DEBT] - paid) + FAILURE_COST;
    CELLS[slot + COMMITS_AT_FAILURE] = commits;
    CELLS[slot + DEBT] = debt > MOST_DEBT ? 0 : debt;
    if (debt > MOST_DEBT) {
      CELLS[slot + RESTS_LEFT] = REST;
    }
  }

  public static void addTo(Counts total) {
    for (int stripe = 0; stripe < COUNT; stripe++) {
      for (int slot = 0; slot < SLOTS; slot++) {
        long relaxed = Words.loadVolatile(CELLS, offset(stripe, slot, RELAXED));
        total.commits += Words.loadVolatile(CELLS, offset(stripe, slot, PLAIN)) + relaxed;
        total.relaxed += relaxed;
      }
    }
  }

  @DontInline
  private static void countInNextStripe(ThreadContext thread, int method, int cell) {
    Memory.addLong(CELLS, offset(++thread.stripe, method, cell), 1);
  }

  @ForceInline
  private static int index(int stripe, int method) {
    return ((stripe & (COUNT - 1)) + 1) * WIDTH + (method & (SLOTS - 1)) * CELLS_PER_SLOT;
  }

  @ForceInline
  private static long offset(int stripe, int method, int cell) {
    return Memory.elementOffset(Memory.LONG, index(stripe, method) + cell);
  }
}
