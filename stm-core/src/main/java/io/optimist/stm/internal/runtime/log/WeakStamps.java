package io.optimist.stm.internal.runtime.log;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Maps objects, by identity, to the stamps at which they were made, and lets the collector have
 * them.
 */
final class WeakStamps {
  private @Nullable Entry[] table = new Entry[64];
  private int size;

  void put(Object object, long stamp) {
    if (2 * size >= table.length) {
      rebuild();
    }
    insert(table, new Entry(object, stamp));
    size++;
  }

  long get(Object object, long otherwise) {
    int hash = System.identityHashCode(object);
    int mask = table.length - 1;
    for (int at = LogArrays.spread(hash) & mask; ; at = (at + 1) & mask) {
      Entry entry = table[at];
      if (entry == null) {
        return otherwise;
      }
      if (entry.hash == hash && entry.get() == object) {
        return entry.stamp;
      }
    }
  }

  /** Drops the entries of collected objects, and leaves room for as many again as remain. */
  private void rebuild() {
    int live = 0;
    for (Entry entry : table) {
      live += entry == null || entry.refersTo(null) ? 0 : 1;
    }
    @Nullable Entry[] rebuilt = new Entry[Integer.highestOneBit(Math.max(32, 3 * live)) * 2];
    for (Entry entry : table) {
      if (entry != null && !entry.refersTo(null)) {
        insert(rebuilt, entry);
      }
    }
    table = rebuilt;
    size = live;
  }

  private static void insert(@Nullable Entry[] table, Entry entry) {
    int at = LogArrays.spread(entry.hash) & (table.length - 1);
    while (table[at] != null) {
      at = (at + 1) & (table.length - 1);
    }
    table[at] = entry;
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
