package io.optimist.stm.internal.agent.report;

import io.optimist.stm.internal.runtime.word.Shape;
import io.optimist.stm.internal.runtime.word.Words;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Leads from a version word back to the names of the locations that it guards.
 *
 * <p>A location is packed into a {@code long}, which refers to no object. The high half is the key
 * of its word: the identity hash of an object that has a word, or else the complement of the word's
 * offset in the table. The low half is a label: a field's number, or a negative number that stands
 * for a type of array.
 */
final class Locations {
  private static final String UNKNOWN = "(unknown)";
  private static final int WRITES_KEPT = 1 << 16;

  private final Map<Integer, String> names = new ConcurrentHashMap<>();
  private final AtomicInteger lastArrayLabel = new AtomicInteger();

  /** By the key of its word, the location that any thread wrote last. */
  private final AtomicLongArray writes = new AtomicLongArray(WRITES_KEPT);

  private final ClassValue<Integer> arrayLabels =
      new ClassValue<>() {
        @Override
        protected Integer computeValue(Class<?> type) {
          int label = lastArrayLabel.decrementAndGet();
          names.put(label, "elements of " + type.getTypeName());
          return label;
        }
      };

  static int wordKey(Object wordHolder, long wordOffset) {
    return wordHolder instanceof long[] ? ~(int) wordOffset : System.identityHashCode(wordHolder);
  }

  static int wordOf(long location) {
    return (int) (location >> Integer.SIZE);
  }

  void nameField(int number, String name) {
    names.put(number, name);
  }

  long identify(Object holder, long offset, int shape) {
    int word = wordKey(Words.holder(holder, shape), Words.offset(holder, offset, shape));
    int label =
        Shape.scheme(shape) == Shape.ELEMENT
            ? arrayLabels.get(holder.getClass())
            : Shape.field(shape);
    return ((long) word << Integer.SIZE) | Integer.toUnsignedLong(label);
  }

  void noteWrite(long location) {
    int slot = slotOf(wordOf(location));
    if (writes.getOpaque(slot) != location) {
      writes.setOpaque(slot, location);
    }
  }

  /**
   * Returns what an attempt used under a word. Its footprint misses bulk copies and the middle of a
   * very long attempt; then the answer is what the other side wrote.
   */
  Set<String> namesUnder(int word, Footprint footprint) {
    Set<String> found = new HashSet<>();
    for (int i = 0; i < footprint.size(); i++) {
      if (wordOf(footprint.get(i)) == word) {
        found.add(nameOf(footprint.get(i)));
      }
    }
    if (found.isEmpty()) {
      long written = writes.getOpaque(slotOf(word));
      found.add(wordOf(written) == word ? nameOf(written) : UNKNOWN);
    }
    return found;
  }

  private String nameOf(long location) {
    return names.getOrDefault((int) location, UNKNOWN);
  }

  private static int slotOf(int word) {
    return (word ^ (word >>> 16)) & (WRITES_KEPT - 1);
  }
}
