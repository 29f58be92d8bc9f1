package io.optimist.stm.internal.runtime.log;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Maps objects, by identity, to the stamps at which they were made, and lets the collector have
 * them.
 *
 * <p>The entries lie in the order of their arrival, and a table of numbers leads to them. The
 * collector takes far longer over references that are stored all over a large array.
 */
final class WeakStamps {
  private static final int INITIAL = 32;

  private @Nullable Entry[] entries = new Entry[INITIAL];

  /** Open addressing, at most half full. A slot is 0, or a hash above an entry's index plus 1. */
  private long[] table = new long[2 * INITIAL];

  private int size;

  void put(Object object, long stamp) {
    if (size == entries.length) {
      rebuild();
    }
    Entry entry = new Entry(object, stamp);
    entries[size] = entry;
    insert(table, entry.hash, size);
    size++;
  }

  long get(Object object, long otherwise) {
    int hash = System.identityHashCode(object);
    int mask = table.length - 1;
    for (int at = LogArrays.spread(hash) & mask; table[at] != 0; at = (at + 1) & mask) {
      Entry entry = (int) (table[at] >> Integer.SIZE) == hash ? entries[(int) table[at] - 1] : null;
      if (entry != null && entry.refersTo(object)) {
        return entry.stamp;
      }
    }
    return otherwise;
  }

  /** Drops the entries of collected objects, and leaves room for half as many again as remain. */
  private void rebuild() {
    int live = 0;
    for (Entry entry : entries) {
      live += entry == null || entry.refersTo(null) ? 0 : 1;
    }
    int capacity = Math.max(INITIAL, Integer.highestOneBit(3 * live));
    @Nullable Entry[] kept = new Entry[capacity];
    long[] rebuilt = new long[2 * capacity];
    int count = 0;
    for (Entry entry : entries) {
      if (entry != null && !entry.refersTo(null)) {
        kept[count] = entry;
        insert(rebuilt, entry.hash, count++);
      }
    }
    entries = kept;
    table = rebuilt;
    size = count;
  }

  private static void insert(long[] table, int hash, int index) {
    int at = LogArrays.spread(hash) & (table.length - 1);
    while (table[at] != 0) {
      at = (at + 1) & (table.length - 1);
    }
    table[at] = (long) hash << Integer.SIZE | (index + 1);
  }

  private static final class Entry extends WeakReference<Object> {
    final int hash;
    final long stamp;

    Entry(Object object, long stamp) {
      super(object);
      this.hash = System.identityHashCode(object);
      this.stamp = stamp;
    }
  }
}
