package io.optimist.stm.internal.runtime.fast;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jdk.StackProbe;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.log.LogArrays;
import io.optimist.stm.internal.runtime.log.SpareArray;
import io.optimist.stm.internal.runtime.search.Link;
import io.optimist.stm.internal.runtime.search.Links;
import io.optimist.stm.internal.runtime.waiting.Waiters;
import io.optimist.stm.internal.runtime.word.Shape;
import io.optimist.stm.internal.runtime.word.Words;
import java.lang.ref.WeakReference;
import java.lang.reflect.Array;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the holder of the {@link SequenceLock} has overwritten. There is one log, which goes with
 * the lock. It need not know which objects are new, since a fast attempt is only ever undone whole,
 * and leaves nothing behind. But it remembers the last few arrays that need no entry, which mostly
 * are buffers that get many writes.
 */
@Contended
public final class FastUndoLog {
  public static final FastUndoLog INSTANCE = new FastUndoLog();

  private static final int INITIAL = 256;

  /** A log that has grown beyond this is dropped when its attempt ends. */
  private static final int KEPT = LogArrays.LARGE;

  private static final int SAVED_ARRAYS = 4;

  /** Up to this many elements are saved one by one, and more in a copy. */
  private static final int FEW = 8;

  private static final int SPARE_LENGTH = 1024;
  private static final long MOST_COPIED = 1 << 24;

  // A place is an offset, above a flag for a range and a shape.
  private static final int RANGE = 1 << Shape.BITS;
  private static final int SHAPE_MASK = RANGE - 1;
  private static final int OFFSET_SHIFT = Shape.BITS + 1;

  /** Per entry: the holder, and the old reference or a copy of the old range. */
  private @Nullable Object[] references = new Object[2 * INITIAL];

  /** By kind: an array that the ranges of one attempt after another are copied to. */
  private final @Nullable Object[] spares = new Object[Memory.REFERENCE + 1];

  /** Per entry: the place, and the old bits or where the range lies in its copy. */
  private long[] bits = new long[2 * INITIAL];

  private final SpareArray<@Nullable Object[]> spareReferences = new SpareArray<>();
  private final SpareArray<long[]> spareBits = new SpareArray<>();

  private @Nullable Object[] savedArrays = new Object[SAVED_ARRAYS];

  /** Counts the arrays that have been put there, each in place of the oldest. */
  private int arraysNoted;

  /** Twice the number of entries. */
  private int end;

  /** Counts the elements of the ranges. */
  private long copied;

  private WeakReference<Object> canary = new WeakReference<>(new Object());

  private FastUndoLog() {}

  @ForceInline
  public static long place(long offset, int shape) {
    return offset << OFFSET_SHIFT | shape;
  }

  @ForceInline
  public void add(Object holder, long place, long old) {
    int at = start(holder, place);
    Memory.putLong(bits, Memory.longOffset(at + 1), old);
    end = at + 2;
  }

  @ForceInline
  public void add(Object holder, long place, @Nullable Object old) {
    int at = start(holder, place);
    LogArrays.put(references, at + 1, old);
    end = at + 2;
  }

  /**
   * Notes an array that needs no further entry, since the attempt has made it or has saved all of
   * it.
   */
  @ForceInline
  public void noteSaved(@Nullable Object array) {
    LogArrays.put(savedArrays, arraysNoted++ & (SAVED_ARRAYS - 1), array);
  }

  /** Returns true only for such an array. */
  @ForceInline
  public boolean isSaved(Object array) {
    @Nullable Object[] known = savedArrays;
    return arraysNoted != 0
        && (array == known[0] || array == known[1] || array == known[2] || array == known[3]);
  }

  /** Saves elements of an array, which must be there. */
  public void addRange(Object array, int kind, int from, int length) {
    if (length > FEW) {
      addCopy(array, kind, from, length);
    } else {
      addEach(array, kind, from, length);
    }
    if (length == Array.getLength(array)) {
      noteSaved(array);
    }
  }

  /** Garbage would cost a short transaction more than the copy, so the first ranges make none. */
  private void addCopy(Object array, int kind, int from, int length) {
    long start = copied;
    copied += length;
    if (copied > MOST_COPIED) {
      throw Signal.INSTANCE;
    }
    Object copy = spares[kind];
    if (copied > SPARE_LENGTH || kind == Memory.REFERENCE) {
      copy = Array.newInstance(array.getClass().getComponentType(), length);
      start = 0;
    } else if (copy == null || copy.getClass() != array.getClass()) {
      copy = Array.newInstance(array.getClass().getComponentType(), SPARE_LENGTH);
      spares[kind] = copy;
    }
    System.arraycopy(array, from, copy, (int) start, length);
    int at = start(array, place(from, kind | Shape.ELEMENT) | RANGE);
    references[at + 1] = copy;
    bits[at + 1] = start << Integer.SIZE | length;
    end = at + 2;
  }

  private void addEach(Object array, int kind, int from, int length) {
    for (int i = from; i < from + length; i++) {
      long offset = Memory.elementOffset(kind, i);
      if (kind == Memory.REFERENCE) {
        add(array, place(offset, Shape.REFERENCE_ELEMENT), Memory.getReference(array, offset));
      } else {
        add(array, place(offset, kind | Shape.ELEMENT), Memory.getBits(array, offset, kind));
      }
    }
  }

  public int mark() {
    return end;
  }

  /**
   * If all that was written since the mark is this reference, lets it stand. Its entry still wakes
   * sleepers.
   */
  public void keepIfOnlyWrite(int mark, @Nullable Object value) {
    if (end == mark + 2
        && value != null
        && Memory.getReference(holder(mark), bits[mark] >>> OFFSET_SHIFT) == value) {
      references[mark + 1] = value;
    }
  }

  @ForceInline
  boolean isEmpty() {
    return end == 0;
  }

  void undo() {
    for (int at = end - 2; at >= 0; at -= 2) {
      Object holder = holder(at);
      long offset = bits[at] >>> OFFSET_SHIFT;
      int kind = Shape.kind((int) bits[at]);
      if ((bits[at] & RANGE) != 0) {
        int start = (int) (bits[at + 1] >>> Integer.SIZE);
        System.arraycopy(holder(at + 1), start, holder, (int) offset, (int) bits[at + 1]);
      } else if (kind == Memory.REFERENCE) {
        Memory.putReference(holder, offset, references[at + 1]);
      } else {
        Memory.putBits(holder, offset, kind, bits[at + 1]);
      }
    }
  }

  /** Wakes the sleepers who have read something that was written. */
  void wakeWatchers() {
    for (int at = 0; at < end; at += 2) {
      int shape = (int) bits[at] & SHAPE_MASK;
      long first = bits[at] >>> OFFSET_SHIFT;
      long last = first;
      if ((bits[at] & RANGE) != 0) {
        last = Memory.elementOffset(Shape.kind(shape), (int) first + (int) bits[at + 1] - 1);
        first = Memory.elementOffset(Shape.kind(shape), (int) first);
      }
      for (long offset = first; offset < last; offset += 1 << Words.STRIPE_SHIFT) {
        wakeWatchers(holder(at), offset, shape);
      }
      wakeWatchers(holder(at), last, shape);
      // A relaxed search has forgotten the nodes that it passed, and watches its link's epoch for
      // them.
      for (Link link : Links.all()) {
        if (link.isMadeOf(holder(at), shape)) {
          wakeWatchers(link.epoch, 0, Shape.EMBEDDED);
        }
      }
    }
  }

  @ForceInline
  void clear() {
    if (arraysNoted != 0) {
      LogArrays.clear(savedArrays, SAVED_ARRAYS);
      arraysNoted = 0;
    }
    if (end > 2 * INITIAL || references.length > 2 * KEPT) {
      clearLarge();
    } else {
      LogArrays.clear(references, end);
    }
    end = 0;
    copied = 0;
  }

  /** Keeps the empty log in the young generation, as {@code Logs} does and for its reason. */
  void renewAfterCollection() {
    if (canary.refersTo(null)) {
      renew();
    }
  }

  /** The caller counts the entry once it is whole, since the stack may overflow before. */
  @ForceInline
  private int start(Object holder, long place) {
    if (end == references.length) {
      makeRoom();
    }
    int at = end;
    LogArrays.put(references, at, holder);
    Memory.putLong(bits, Memory.longOffset(at), place);
    return at;
  }

  @DontInline
  private void makeRoom() {
    int capacity = end / 2;
    if (capacity >= LogArrays.LARGE && LogArrays.seemsToRepeat(references, bits, capacity, 2)) {
      dropRewrites();
    }
    int wanted = 2 * LogArrays.nextCapacity(capacity, end / 2);
    if (wanted > references.length) {
      @Nullable Object[] grown = spareReferences.copyOf(references, end, wanted);
      bits = spareBits.copyOf(bits, end, grown.length);
      references = grown;
    }
  }

  /**
   * Keeps only the first entry for each place. The log changes at the end, since an error may
   * strike before.
   */
  private void dropRewrites() {
    @Nullable Object[] keptReferences = new Object[references.length];
    long[] keptBits = new long[references.length];
    int[] seen = LogArrays.tableFor(end / 2);
    int kept = 0;
    for (int at = 0; at < end; at += 2) {
      int slot =
          LogArrays.spread(
                  System.identityHashCode(references[at]) * 31L + (bits[at] >>> OFFSET_SHIFT))
              & (seen.length - 1);
      while (seen[slot] != 0
          && (keptReferences[seen[slot] - 2] != references[at]
              || keptBits[seen[slot] - 2] != bits[at])) {
        slot = (slot + 1) & (seen.length - 1);
      }
      // Two ranges that start at one place may differ in length.
      if (seen[slot] == 0 || (bits[at] & RANGE) != 0) {
        for (int half = 0; half < 2; half++) {
          keptReferences[kept] = references[at + half];
          keptBits[kept++] = bits[at + half];
        }
        seen[slot] = kept;
      }
    }
    references = keptReferences;
    bits = keptBits;
    end = kept;
  }

  @DontInline
  private void clearLarge() {
    LogArrays.clear(references, end);
    if (references.length > 2 * KEPT || canary.refersTo(null)) {
      renew();
    }
  }

  private void renew() {
    try {
      @Nullable Object[] oldReferences = references;
      long[] oldBits = bits;
      canary = new WeakReference<>(new Object());
      references = new Object[2 * INITIAL];
      bits = new long[2 * INITIAL];
      savedArrays = new Object[SAVED_ARRAYS];
      spareReferences.keep(oldReferences);
      spareBits.keep(oldBits);
    } catch (VirtualMachineError ignored) {
      // The old arrays still work, and the attempt's outcome must not change for this.
    }
  }

  private Object holder(int at) {
    return Objects.requireNonNull(references[at]);
  }

  /** Those woken watch the word again if they have to, so later commits need not look for them. */
  private static void wakeWatchers(Object holder, long offset, int shape) {
    Object wordHolder = Words.holder(holder, shape);
    long wordOffset = Words.offset(holder, offset, shape);
    long word = Memory.getLong(wordHolder, wordOffset);
    if ((word & Words.WATCHED) != 0) {
      StackProbe.requireRoom();
      Waiters.wake(wordHolder, wordOffset);
      Memory.putLong(wordHolder, wordOffset, word & ~Words.WATCHED);
    }
  }
}
