package io.optimist.stm.internal.agent.report;

import io.optimist.stm.internal.runtime.word.Words;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Leads from a version word back to the locations that it guards, and the lines that used them.
 *
 * <p>A location is packed into a {@code long}, which refers to no object. The high half is the key
 * of its word: the identity hash of an object that has a word, or else the complement of the word's
 * offset in the table. The low half is one of the {@link Labels}.
 */
final class Locations {
  private static final int WRITES_KEPT = 1 << 16;

  final Labels labels = new Labels();

  private final Map<String, Integer> lineNumbers = new HashMap<>();
  private final Map<Integer, String> lines = new ConcurrentHashMap<>();

  /** By the key of its word, the location that any thread wrote last. */
  private final AtomicLongArray writes = new AtomicLongArray(WRITES_KEPT);

  private final AtomicIntegerArray linesOfWrites = new AtomicIntegerArray(WRITES_KEPT);

  static int wordKey(Object wordHolder, long wordOffset) {
    return wordHolder instanceof long[] ? ~(int) wordOffset : System.identityHashCode(wordHolder);
  }

  static int wordOf(long location) {
    return (int) (location >> Integer.SIZE);
  }

  static long identify(Object holder, long offset, int shape, int label) {
    int word = wordKey(Words.holder(holder, shape), Words.offset(holder, offset, shape));
    return ((long) word << Integer.SIZE) | Integer.toUnsignedLong(label);
  }

  synchronized int numberLine(String fileAndLine) {
    lineNumbers.putIfAbsent(fileAndLine, lineNumbers.size() + 1);
    Integer number = Objects.requireNonNull(lineNumbers.get(fileAndLine));
    lines.put(number, fileAndLine);
    return number;
  }

  void noteWrite(long location, int line) {
    int slot = slotOf(wordOf(location));
    if (writes.getOpaque(slot) != location || linesOfWrites.getOpaque(slot) != line) {
      writes.setOpaque(slot, location);
      linesOfWrites.setOpaque(slot, line);
    }
  }

  /**
   * Returns the names of what an attempt used under a word, each with the line of its first use, or
   * else an empty string. Its footprint misses bulk copies and the middle of a very long attempt;
   * then the answer is what the other side wrote.
   */
  Map<String, String> usesUnder(int word, Footprint footprint) {
    Map<String, String> found = new HashMap<>();
    for (int i = 0; i < footprint.size(); i++) {
      if (wordOf(footprint.get(i)) == word) {
        found.putIfAbsent(
            labels.nameOf((int) footprint.get(i)), lines.getOrDefault(footprint.line(i), ""));
      }
    }
    if (!found.isEmpty()) {
      return found;
    }
    long written = writes.getOpaque(slotOf(word));
    return wordOf(written) == word
        ? Map.of(
            labels.nameOf((int) written),
            lines.getOrDefault(linesOfWrites.getOpaque(slotOf(word)), ""))
        : Map.of(Labels.UNKNOWN, "");
  }

  private static int slotOf(int word) {
    return (word ^ (word >>> 16)) & (WRITES_KEPT - 1);
  }
}
