package io.optimist.stm.internal.runtime.log;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.jit.ForceInline;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a transaction's logs share: how they grow, hash, store and clear. */
public final class LogArrays {
  /**
   * A log grows freely up to this many entries. Beyond, it drops its duplicates before it grows,
   * and its arrays are left to the collector when the attempt ends.
   */
  public static final int LARGE = 1 << 16;

  private static final int SAMPLES = 8;
  private static final @Nullable Object[] NULLS = new Object[1024];

  /** Every log has room for this many entries. */
  private static final int FEW = 4;

  private LogArrays() {}

  /** Returns the capacity for a log that filled {@code capacity} and has {@code kept} left. */
  public static int nextCapacity(int capacity, int kept) {
    if (capacity < LARGE) {
      return capacity * 2;
    }
    if (kept > Integer.MAX_VALUE / 8) {
      throw new OutOfMemoryError("A transaction touched more than " + kept + " locations");
    }
    return Math.max(capacity, kept + kept / 2);
  }

  /**
   * Returns whether a large log is worth searching for duplicates, which gives each object an
   * identity hash. If half of its entries are repeats, this misses that once in 256 times, and is
   * asked again when it has grown.
   *
   * @param places null, or what else tells two entries apart, at the same indices
   * @param width how far apart the entries lie
   */
  public static boolean seemsToRepeat(
      @Nullable Object[] holders, long @Nullable [] places, int count, int width) {
    for (int sample = 0; sample < SAMPLES; sample++) {
      int chosen = width * Threads.nextRandom(count);
      Object holder = holders[chosen];
      for (int at = chosen - width; at >= 0; at -= width) {
        if (holders[at] == holder && (places == null || places[at] == places[chosen])) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns an empty open-addressing table, a power of two long, with room for the entries. */
  public static int[] tableFor(int entries) {
    return new int[Integer.highestOneBit(entries + entries / 4) * 2];
  }

  public static int spread(long hash) {
    return (int) ((hash * 0x9E3779B97F4A7C15L) >>> 32);
  }

  /** Lets go of the first {@code count} objects. */
  @ForceInline
  public static void clear(@Nullable Object[] log, int count) {
    if (count > FEW) {
      clearMany(log, count);
      return;
    }
    // Written out, because a loop's set-up costs more than the typical log's few stores.
    if (count > 0) {
      put(log, 0, null);
      put(log, 1, null);
    }
    if (count > 2) {
      put(log, 2, null);
      put(log, 3, null);
    }
  }

  /** Stores an entry, with no check of its index or its type. */
  @ForceInline
  public static void put(@Nullable Object[] log, int index, @Nullable Object entry) {
    Memory.putReference(log, Memory.referenceOffset(index), entry);
  }

  private static void clearMany(@Nullable Object[] log, int count) {
    if (count > 4 * FEW && count <= NULLS.length) {
      System.arraycopy(NULLS, 0, log, 0, count); // Pays the collector's barrier once.
    } else {
      Arrays.fill(log, 0, count, null);
    }
  }
}
