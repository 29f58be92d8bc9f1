package io.optimist.stm.internal.runtime.log;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.word.Shape;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The values that an attempt has overwritten, oldest first.
 *
 * <p>An entry is two objects (the holder, and the old value if it is a reference) and two numbers
 * (the place, and the old value if it is a primitive). A place is an offset, a {@link Shape}, and
 * two flags. An entry may also have a <em>tag</em>, which says on whose behalf it was written.
 */
@Contended
public final class UndoLog {
  /** The holder was made by this attempt, and is logged only for the sake of a savepoint. */
  private static final long FRESH = 1L << 62;

  /** The holder is a {@link Runnable} that does the undoing. */
  private static final long ACTION = 1L << 63;

  private static final Runnable NOTHING =
      new Runnable() {
        @Override
        public void run() {}
      };

  private static final int OFFSET_BITS = 36;
  private static final int INITIAL = 8;

  private final Savepoints savepoints;
  private @Nullable Object[] objects = new Object[2 * INITIAL];
  private long[] numbers = new long[2 * INITIAL];
  private final SpareArray<@Nullable Object[]> spareObjects = new SpareArray<>();
  private final SpareArray<long[]> spareNumbers = new SpareArray<>();
  private int count;
  private int compactions;

  /** Made by the first tag of an attempt, and only as long as the last one needs. */
  private @Nullable Object @Nullable [] tags;

  public UndoLog(Savepoints savepoints) {
    this.savepoints = savepoints;
  }

  @ForceInline
  private static long place(long offset, int shape, boolean shared) {
    return offset | (long) shape << OFFSET_BITS | (shared ? 0 : FRESH);
  }

  /** Returns whether the latest entry covers this place for the innermost savepoint. */
  @ForceInline
  public boolean endsWith(Object holder, long offset, int shape, boolean shared) {
    int last = count - 1;
    return last >= savepoints.innermostUndoMark()
        && numbers[2 * last] == place(offset, shape, shared)
        && objects[2 * last] == holder
        && tags == null;
  }

  /** Gives the latest entry a tag. */
  public void tagLast(Object tag) {
    @Nullable Object[] all = tags;
    if (all == null || all.length < count) {
      all = all == null ? new Object[count + INITIAL] : Arrays.copyOf(all, count + count / 2);
      tags = all;
    }
    all[count - 1] = tag;
  }

  public @Nullable Object tag(int entry) {
    return tags == null || entry >= tags.length ? null : tags[entry];
  }

  /** Adds an entry that is nothing but its tag. No rewrite is merged with an entry before it. */
  public void addMarker(Object tag) {
    addAction(NOTHING);
    tagLast(tag);
  }

  /** Lets the entry's write or action stand. */
  public void keep(int entry) {
    numbers[2 * entry] = ACTION;
    objects[2 * entry] = NOTHING;
    objects[2 * entry + 1] = null;
    if (tags != null && entry < tags.length) {
      tags[entry] = null;
    }
  }

  /**
   * Undoes one write ahead of its turn, unless it is to an object made at {@code stamp} or later.
   */
  public void undo(int entry, long stamp, FreshObjects fresh) {
    if (isUndone(entry, stamp, fresh)) {
      store(entry, numbers[2 * entry + 1], oldReference(entry));
    }
    keep(entry);
  }

  /** Returns a number that changes whenever entries move. */
  public int compactions() {
    return compactions;
  }

  /** Adds an entry for a location that is about to be overwritten. */
  @ForceInline
  public void save(Object holder, long offset, int shape, boolean shared) {
    long place = place(offset, shape, shared);
    int kind = Shape.kind(shape);
    if (kind == Memory.REFERENCE) {
      add(holder, place, 0, Memory.getReference(holder, offset));
    } else {
      add(holder, place, Memory.getBits(holder, offset, kind), null);
    }
  }

  private void add(Object holder, long place, long oldBits, @Nullable Object oldReference) {
    if (2 * count == objects.length) {
      makeRoom();
    }
    int at = 2 * count;
    LogArrays.put(objects, at, holder);
    if (oldReference != null) {
      LogArrays.put(objects, at + 1, oldReference);
    }
    numbers[at] = place;
    numbers[at + 1] = oldBits;
    count++;
  }

  public void addAction(Runnable action) {
    add(action, ACTION, 0, null);
  }

  public int size() {
    return count;
  }

  /** Returns whether the entry is a write that other threads can see. */
  public boolean isShared(int entry) {
    return (numbers[2 * entry] & (FRESH | ACTION)) == 0;
  }

  public Object holder(int entry) {
    return Objects.requireNonNull(objects[2 * entry]);
  }

  public long offset(int entry) {
    return numbers[2 * entry] & ((1L << OFFSET_BITS) - 1);
  }

  public int shape(int entry) {
    return (int) (numbers[2 * entry] >>> OFFSET_BITS) & ((1 << Shape.BITS) - 1);
  }

  public @Nullable Object oldReference(int entry) {
    return objects[2 * entry + 1];
  }

  /** Returns whether the location now holds something other than the logged value. */
  public boolean differs(int entry) {
    return currentReference(entry) != oldReference(entry)
        || currentBits(entry) != numbers[2 * entry + 1];
  }

  /**
   * Undoes the entries from {@code mark} on, sparing objects born at {@code stamp} or later. If an
   * error interrupts it, calling it again finishes the job.
   */
  void undoTo(int mark, long stamp, FreshObjects fresh) {
    while (count > mark) {
      int entry = count - 1;
      if (isWrite(entry)) {
        undo(entry, stamp, fresh);
      } else {
        ((Runnable) holder(entry)).run();
        keep(entry);
      }
      objects[2 * entry] = null;
      count = entry;
    }
  }

  /** Undoes the writes, and leaves the actions to the attempt's own thread. */
  public void undoShared(FreshObjects fresh) {
    for (int entry = count - 1; entry >= 0; entry--) {
      if (isWrite(entry)) {
        undo(entry, fresh.first(), fresh);
      }
    }
  }

  /** Returns whether the entry is a write, and not an action. */
  public boolean isWrite(int entry) {
    return numbers[2 * entry] != ACTION;
  }

  /** Returns the bits that the location of a write holds now, or 0 if it holds a reference. */
  public long currentBits(int entry) {
    int kind = Shape.kind(shape(entry));
    return kind == Memory.REFERENCE ? 0 : Memory.getBits(holder(entry), offset(entry), kind);
  }

  public @Nullable Object currentReference(int entry) {
    return Shape.kind(shape(entry)) == Memory.REFERENCE
        ? Memory.getReference(holder(entry), offset(entry))
        : null;
  }

  /** Makes the undoing of a write leave what its location holds now. */
  void keepCurrent(int entry) {
    numbers[2 * entry + 1] = currentBits(entry);
    objects[2 * entry + 1] = currentReference(entry);
  }

  /** Returns whether an action that equals this one is waiting to run. */
  public boolean hasAction(Object action) {
    for (int entry = count - 1; entry >= 0; entry--) {
      if (!isWrite(entry) && action.equals(holder(entry))) {
        return true;
      }
    }
    return false;
  }

  /** Forgets the entries from {@code mark} on, so that their writes stand. */
  public void keepFrom(int mark) {
    for (int entry = mark; entry < count; entry++) {
      keep(entry);
      objects[2 * entry] = null;
    }
    count = mark;
  }

  /** Exchanges the value in a shared location with the logged one. */
  public void swap(int entry, FreshObjects fresh) {
    if (isWrite(entry) && isUndone(entry, fresh.first(), fresh)) {
      long bits = currentBits(entry);
      Object value = currentReference(entry);
      store(entry, numbers[2 * entry + 1], oldReference(entry));
      numbers[2 * entry + 1] = bits;
      objects[2 * entry + 1] = value;
    }
  }

  public void clear() {
    LogArrays.clear(objects, 2 * count);
    count = 0;
  }

  public void clearTags() {
    tags = null;
  }

  boolean isOversized() {
    return objects.length > 2 * LogArrays.LARGE;
  }

  /** Replaces the arrays of an empty log with new, small ones. */
  public void renew() {
    @Nullable Object[] oldObjects = objects;
    long[] oldNumbers = numbers;
    long[] newNumbers = new long[2 * INITIAL];
    objects = new Object[2 * INITIAL];
    numbers = newNumbers;
    spareObjects.keep(oldObjects);
    spareNumbers.keep(oldNumbers);
  }

  /** Returns whether undoing back to {@code stamp} takes the write back. */
  public boolean isUndone(int entry, long stamp, FreshObjects fresh) {
    return isShared(entry) || !fresh.isPrivateSince(holder(entry), shape(entry), stamp);
  }

  private void store(int entry, long bits, @Nullable Object reference) {
    int kind = Shape.kind(shape(entry));
    if (kind == Memory.REFERENCE) {
      Memory.putReference(holder(entry), offset(entry), reference);
    } else {
      Memory.putBits(holder(entry), offset(entry), kind, bits);
    }
  }

  @DontInline
  private void makeRoom() {
    int capacity = count;
    if (capacity >= LogArrays.LARGE && LogArrays.seemsToRepeat(objects, numbers, count, 2)) {
      compactions++;
      dropRewrites();
    }
    int wanted = 2 * LogArrays.nextCapacity(capacity, count);
    if (wanted > objects.length) {
      @Nullable Object[] grown = spareObjects.copyOf(objects, 2 * count, wanted);
      numbers = spareNumbers.copyOf(numbers, 2 * count, grown.length);
      objects = grown;
    }
  }

  /**
   * Keeps, between one open savepoint and the next, only the first entry for each place and tag.
   */
  private void dropRewrites() {
    int[] marks = savepoints.undoMarks();
    boolean[] rewrite = findRewrites(marks);
    // No call is made from here on, so a stack overflow cannot leave the log half moved.
    int kept = 0;
    int level = 0;
    for (int entry = 0; entry <= count; entry++) {
      for (; level < savepoints.depth && marks[level] == entry; level++) {
        marks[level] = kept;
      }
      if (entry < count && !rewrite[entry]) {
        for (int half = 0; half < 2; half++) {
          objects[2 * kept + half] = objects[2 * entry + half];
          numbers[2 * kept + half] = numbers[2 * entry + half];
        }
        if (tags != null && kept < tags.length) {
          tags[kept] = entry < tags.length ? tags[entry] : null;
        }
        kept++;
      }
    }
    for (int entry = kept; tags != null && entry < tags.length; entry++) {
      tags[entry] = null;
    }
    for (int at = 2 * kept; at < 2 * count; at++) {
      objects[at] = null;
    }
    count = kept;
  }

  private boolean[] findRewrites(int[] marks) {
    boolean[] rewrite = new boolean[count];
    int[] seen = LogArrays.tableFor(count);
    int level = 0;
    int segmentStart = 0;
    for (int entry = 0; entry < count; entry++) {
      for (; level < savepoints.depth && marks[level] == entry; level++) {
        segmentStart = entry;
      }
      Object holder = holder(entry);
      if (holder == NOTHING) {
        rewrite[entry] = tag(entry) == null;
        segmentStart = rewrite[entry] ? segmentStart : entry;
        continue;
      }
      long place = numbers[2 * entry];
      int at =
          LogArrays.spread(
                  System.identityHashCode(holder) * 31L
                      + place
                      + System.identityHashCode(tag(entry)))
              & (seen.length - 1);
      while (seen[at] != 0
          && (objects[2 * (seen[at] - 1)] != holder
              || numbers[2 * (seen[at] - 1)] != place
              || tag(seen[at] - 1) != tag(entry))) {
        at = (at + 1) & (seen.length - 1);
      }
      rewrite[entry] = seen[at] > segmentStart;
      seen[at] = entry + 1;
    }
    return rewrite;
  }
}
