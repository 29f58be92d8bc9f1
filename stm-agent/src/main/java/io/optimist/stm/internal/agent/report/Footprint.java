package io.optimist.stm.internal.agent.report;

import java.util.Arrays;

/** The {@link Locations} that an attempt has used: the first so many, and always the last. */
final class Footprint {
  private static final int SMALL = 16;
  private static final int LONGEST_KEPT = 1 << 10;
  private static final int LONGEST = 1 << 16;
  private static final int HINT_BITS = 6;

  /** By hash, where a location was last put. It keeps most repeats out, and needs no clearing. */
  private final char[] hints = new char[1 << HINT_BITS];

  private long[] locations = new long[SMALL];
  private int[] lines = new int[SMALL];
  private int size;
  private long last;

  void add(long location, int line) {
    last = location;
    int slot = (Long.hashCode(location) * 0x9E3779B9) >>> (Integer.SIZE - HINT_BITS);
    if (hints[slot] < size && locations[hints[slot]] == location) {
      return;
    }
    if (size == LONGEST) {
      size--;
    } else if (size == locations.length) {
      lines = Arrays.copyOf(lines, 2 * size);
      locations = Arrays.copyOf(locations, 2 * size);
    }
    hints[slot] = (char) size;
    lines[size] = line;
    locations[size++] = location;
  }

  int size() {
    return size;
  }

  long get(int index) {
    return locations[index];
  }

  int line(int index) {
    return lines[index];
  }

  long last() {
    return last;
  }

  void clear() {
    size = 0;
    last = 0;
    if (locations.length > LONGEST_KEPT) {
      locations = new long[SMALL];
      lines = new int[SMALL];
    }
  }
}
