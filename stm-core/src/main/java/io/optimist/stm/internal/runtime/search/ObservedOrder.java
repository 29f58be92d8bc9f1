package io.optimist.stm.internal.runtime.search;

import io.optimist.stm.internal.runtime.log.LogArrays;
import org.jspecify.annotations.Nullable;

/**
 * What an attempt's searches have seen of the order of keys: that a probe does not come after the
 * key where its search stopped. A commit cannot call {@code compareTo} itself.
 *
 * <p>Say the attempt puts the key {@code k} before {@code old}, having seen {@code k <= old}.
 * Another search, for {@code p}, passed {@code old} because {@code old < p}. Then {@code k < p},
 * and it would have passed {@code k} too. That is the transitivity which {@link Comparable}
 * promises, provided that all three comparisons are one method on one class, and {@link
 * Link#ordersNaturally} makes sure of that. {@link java.util.Comparator} promises the same,
 * provided that all three are by one object, and {@link Link#hasOneComparator} makes sure of that.
 */
final class ObservedOrder {
  private static final int WIDTH = 3;

  /** Enough for the levels of a skip list. An insertion that finds no fact is only slower. */
  private static final int CAPACITY = 32 * WIDTH;

  private final @Nullable Object[] facts = new Object[CAPACITY];
  private int size;

  void add(Link link, Object probe, Object stopKey) {
    if (size < CAPACITY) {
      LogArrays.put(facts, size, link);
      LogArrays.put(facts, size + 1, probe);
      LogArrays.put(facts, size + 2, stopKey);
      size += WIDTH;
    }
  }

  boolean contains(Link link, Object probe, Object stopKey) {
    for (int at = 0; at < size; at += WIDTH) {
      if (facts[at] == link && facts[at + 1] == probe && facts[at + 2] == stopKey) {
        return true;
      }
    }
    return false;
  }

  void clear() {
    LogArrays.clear(facts, size);
    size = 0;
  }
}
