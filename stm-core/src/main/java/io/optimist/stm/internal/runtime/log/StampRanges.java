package io.optimist.stm.internal.runtime.log;

import java.util.Arrays;

/** The stamps of the objects that some stretches of an attempt have made. */
public final class StampRanges {
  /** The first and the last stamp of each stretch, in order. */
  private long[] bounds = new long[2];

  private int size;

  /** Adds a stretch that has just ended. It takes in those that began within it. */
  public void add(long first, long last) {
    while (size > 0 && bounds[size - 2] >= first) {
      size -= 2;
    }
    bounds = size < bounds.length ? bounds : Arrays.copyOf(bounds, 2 * size);
    bounds[size] = first;
    bounds[size + 1] = last;
    size += 2;
  }

  public boolean contains(long stamp) {
    int at = Arrays.binarySearch(bounds, 0, size, stamp);
    return at >= 0 || (-at - 1) % 2 == 1;
  }
}
