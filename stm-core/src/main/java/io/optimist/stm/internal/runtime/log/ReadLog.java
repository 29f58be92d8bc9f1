package io.optimist.stm.internal.runtime.log;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.word.Words;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The words that an attempt has read: objects that carry their word, and offsets into the table.
 * Versions are not kept, because any later change gives a word a version beyond the snapshot.
 *
 * <p>Other threads look through the log with {@link #hasWordEqualTo}. They load the count before
 * the array and scan downwards; the owner stores a new array before its count, and moves an entry
 * only downwards and before overwriting its old place. So they miss no entry that was there all
 * along.
 */
@Contended
public final class ReadLog {
  public static final long NO_MARK = -1;

  private static final int INITIAL = 32;

  private @Nullable Object[] objects = new Object[INITIAL];
  private int[] slots = new int[INITIAL];
  private final SpareArray<@Nullable Object[]> spareObjects = new SpareArray<>();
  private final SpareArray<int[]> spareSlots = new SpareArray<>();
  private int objectCount;
  private int slotCount;
  private int compactions;

  /** How many entries, of each sort, {@link #nextUnwatched} has been through. */
  private int watchedObjects;

  private int watchedSlots;

  /** Whether entries are shared locks, which are counted and so must not be merged. */
  public boolean holdsLocks;

  /** A place in the log, which holds until entries move. */
  public record Position(int objects, int slots, int compactions) {}

  @ForceInline
  public void add(Object holder, long offset) {
    if (holder == Words.TABLE) {
      if (!tryAddSlot(offset)) {
        addToFullSlots(offset);
      }
    } else if (!tryAddObject(holder)) {
      addToFullObjects(holder);
    }
  }

  /** Returns false if the log is full. */
  @ForceInline
  public boolean tryAddSlot(long offset) {
    int count = slotCount;
    int[] log = slots;
    if (count >= log.length) {
      return false;
    }
    Memory.putBits(log, Memory.elementOffset(Memory.INT, count), Memory.INT, offset);
    slotCount = count + 1;
    return true;
  }

  /** Returns false if the log is full. */
  @ForceInline
  public boolean tryAddObject(Object holder) {
    int count = objectCount;
    @Nullable Object[] log = objects;
    if (count >= log.length) {
      return false;
    }
    LogArrays.put(log, count, holder);
    objectCount = count + 1;
    return true;
  }

  /** Entries are numbered from 0: first the objects, then the slots. */
  public int size() {
    return objectCount + slotCount;
  }

  public Object holder(int entry) {
    return entry < objectCount ? Objects.requireNonNull(objects[entry]) : Words.TABLE;
  }

  public long offset(int entry) {
    return entry < objectCount ? Words.EMBEDDED_OFFSET : slots[entry - objectCount];
  }

  /** Returns an entry that is neither current nor locked with {@code ownLock}, or else -1. */
  public int findChanged(long snapshot, long ownLock) {
    return findChanged(0, 0, snapshot, ownLock);
  }

  /** Returns how far the log has got. */
  public Position position() {
    return new Position(objectCount, slotCount, compactions);
  }

  /**
   * Returns the position of a short log in a form that needs no object, or else {@link #NO_MARK}.
   */
  public long mark() {
    return objectCount + slotCount > Short.MAX_VALUE
        ? NO_MARK
        : (long) compactions << Integer.SIZE | slotCount << Short.SIZE | objectCount;
  }

  /** Returns whether all entries since the mark are of these two objects. */
  public boolean hasOnlySince(long mark, Object one, @Nullable Object other) {
    if (mark() >> Short.SIZE != mark >> Short.SIZE) {
      return false;
    }
    for (int entry = (short) mark; entry < objectCount; entry++) {
      if (objects[entry] != one && objects[entry] != other) {
        return false;
      }
    }
    return true;
  }

  public boolean endsWith(Object holder) {
    return objectCount > 0 && objects[objectCount - 1] == holder;
  }

  /** Returns how many entries since the mark are of this object. */
  public int countSince(long mark, Object holder) {
    int count = 0;
    for (int entry = (short) mark; entry < objectCount; entry++) {
      count += objects[entry] == holder ? 1 : 0;
    }
    return count;
  }

  /** Returns whether the entries ahead of the mark hold. There must be no slot after it. */
  public boolean holdsBefore(long mark, long snapshot, long ownLock) {
    int changed = findChanged(snapshot, ownLock);
    return changed < 0
        || (changed >= (short) mark && findChanged(objectCount, 0, snapshot, ownLock) < 0);
  }

  /** Returns whether the entries from that position on are known to be as they were read. */
  public boolean holdsSince(Position position, long snapshot, long ownLock) {
    return position.compactions == compactions
        && findChanged(position.objects, position.slots, snapshot, ownLock) < 0;
  }

  /** Does the same as {@link #findChanged} among the entries that are not watched yet. */
  public int findUnwatchedChanged(long snapshot, long ownLock) {
    return findChanged(watchedObjects, watchedSlots, snapshot, ownLock);
  }

  public void setAllWatched(boolean watched) {
    watchedObjects = watched ? objectCount : 0;
    watchedSlots = watched ? slotCount : 0;
  }

  private int findChanged(int firstObject, int firstSlot, long snapshot, long ownLock) {
    Memory.acquireFence();
    @Nullable Object[] objectLog = objects;
    for (int i = firstObject, count = objectCount; i < count; i++) {
      long word = Memory.getLong(Objects.requireNonNull(objectLog[i]), Words.EMBEDDED_OFFSET);
      if (word > snapshot && word != ownLock) {
        return i;
      }
    }
    int[] slotLog = slots;
    for (int i = firstSlot, count = slotCount; i < count; i++) {
      long word = Memory.getLong(Words.TABLE, slotLog[i]);
      if (word > snapshot && word != ownLock) {
        return objectCount + i;
      }
    }
    Memory.acquireFence();
    return -1;
  }

  /**
   * Returns the next entry whose word is neither watched and current nor locked with {@code
   * ownLock}, or -1 if there is none. No entry is returned twice.
   */
  public int nextUnwatched(long snapshot, long ownLock) {
    @Nullable Object[] objectLog = objects;
    for (int i = watchedObjects, count = objectCount; i < count; i++) {
      long word = Words.loadVolatile(Objects.requireNonNull(objectLog[i]), Words.EMBEDDED_OFFSET);
      if (needsWatching(word, snapshot, ownLock)) {
        watchedObjects = i + 1;
        return i;
      }
    }
    watchedObjects = objectCount;
    while (watchedSlots < slotCount) {
      if (needsWatching(
          Words.loadVolatile(Words.TABLE, slots[watchedSlots++]), snapshot, ownLock)) {
        return objectCount + watchedSlots - 1;
      }
    }
    return -1;
  }

  /** Steps over new entries that this attempt has locked, and returns whether any other is left. */
  public boolean hasUnwatched(long ownLock) {
    while (watchedObjects < objectCount
        && Memory.getLong(holder(watchedObjects), Words.EMBEDDED_OFFSET) == ownLock) {
      watchedObjects++;
    }
    while (watchedSlots < slotCount
        && Memory.getLong(Words.TABLE, slots[watchedSlots]) == ownLock) {
      watchedSlots++;
    }
    return watchedObjects < objectCount || watchedSlots < slotCount;
  }

  /** Removes the latest entry for a word. */
  public void remove(Object holder, long offset) {
    if (holder == Words.TABLE) {
      int at = slotCount - 1;
      while (slots[at] != offset) {
        at--;
      }
      slots[at] = slots[slotCount - 1];
      Memory.releaseFence();
      slotCount--;
    } else {
      int at = objectCount - 1;
      while (objects[at] != holder) {
        at--;
      }
      objects[at] = objects[objectCount - 1];
      Memory.releaseFence();
      objects[--objectCount] = null;
    }
    Memory.releaseFence();
  }

  /** For other threads: returns whether some logged word now has the given value. */
  public boolean hasWordEqualTo(long lock) {
    int objectsSeen = objectCount;
    int slotsSeen = slotCount;
    Memory.acquireFence();
    @Nullable Object[] objectLog = objects;
    for (int i = Math.min(objectsSeen, objectLog.length) - 1; i >= 0; i--) {
      Object holder = objectLog[i];
      if (holder != null && Words.loadAfterValue(holder, Words.EMBEDDED_OFFSET) == lock) {
        return true;
      }
    }
    int[] slotLog = slots;
    for (int i = Math.min(slotsSeen, slotLog.length) - 1; i >= 0; i--) {
      int offset = slotLog[i];
      if (offset != 0 && Words.loadAfterValue(Words.TABLE, offset) == lock) {
        return true;
      }
    }
    return false;
  }

  public void clear() {
    LogArrays.clear(objects, objectCount);
    objectCount = 0;
    slotCount = 0;
    holdsLocks = false;
    watchedObjects = 0;
    watchedSlots = 0;
  }

  boolean isOversized() {
    return objects.length > LogArrays.LARGE || slots.length > LogArrays.LARGE;
  }

  /** Replaces the arrays of an empty log with new, small ones. */
  public void renew() {
    @Nullable Object[] oldObjects = objects;
    int[] oldSlots = slots;
    objects = new Object[INITIAL];
    slots = new int[INITIAL];
    spareObjects.keep(oldObjects);
    spareSlots.keep(oldSlots);
  }

  private static boolean needsWatching(long word, long snapshot, long ownLock) {
    return (word > snapshot || (word & Words.WATCHED) == 0) && word != ownLock;
  }

  @DontInline
  private void addToFullObjects(Object holder) {
    int capacity = objects.length;
    @Nullable Object[] distinct = objects;
    int kept = objectCount;
    if (capacity >= LogArrays.LARGE
        && !holdsLocks
        && !spareObjects.covers(capacity + 1)
        && LogArrays.seemsToRepeat(objects, null, kept, 1)) {
      compactions++;
      distinct = new Object[capacity];
      kept = copyDistinctObjects(distinct);
    }
    @Nullable Object[] grown =
        spareObjects.copyOf(distinct, kept, LogArrays.nextCapacity(capacity, kept));
    grown[kept] = holder;
    Memory.releaseFence();
    objects = grown;
    try {
      Memory.releaseFence();
    } finally { // Even a stack overflow must not part the count from its array.
      objectCount = kept + 1;
      watchedObjects = 0;
    }
  }

  private int copyDistinctObjects(@Nullable Object[] distinct) {
    int[] seen = LogArrays.tableFor(objectCount);
    int kept = 0;
    for (Object holder : objects) {
      int at = LogArrays.spread(System.identityHashCode(holder)) & (seen.length - 1);
      while (seen[at] != 0 && distinct[seen[at] - 1] != holder) {
        at = (at + 1) & (seen.length - 1);
      }
      if (seen[at] == 0) {
        distinct[kept++] = holder;
        seen[at] = kept;
      }
    }
    return kept;
  }

  @DontInline
  private void addToFullSlots(long offset) {
    int capacity = slots.length;
    int[] distinct = slots;
    int wanted = LogArrays.nextCapacity(capacity, capacity);
    if (capacity >= LogArrays.LARGE && !holdsLocks && !spareSlots.covers(wanted)) {
      compactions++;
      distinct = distinctSlots();
      // The table bounds their number, so room to put off the next search costs little.
      wanted = Math.max(capacity, 4 * distinct.length);
    }
    int kept = distinct.length;
    int[] grown = spareSlots.copyOf(distinct, kept, wanted);
    grown[kept] = (int) offset;
    Memory.releaseFence();
    slots = grown;
    try {
      Memory.releaseFence();
    } finally {
      slotCount = kept + 1;
      watchedSlots = 0;
    }
  }

  private int[] distinctSlots() {
    BitSet seen = new BitSet();
    for (int slot : slots) {
      seen.set(slot / Long.BYTES);
    }
    int[] distinct = new int[seen.cardinality()];
    for (int i = 0, bit = -1; i < distinct.length; i++) {
      bit = seen.nextSetBit(bit + 1);
      distinct[i] = bit * Long.BYTES;
    }
    return distinct;
  }
}
