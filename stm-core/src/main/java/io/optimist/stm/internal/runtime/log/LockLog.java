package io.optimist.stm.internal.runtime.log;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.runtime.word.Words;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The words that an attempt has locked, with the flags that each had.
 *
 * <p>An entry is made before its lock is taken, and a word is released only if it still holds the
 * lock. So an error between the two steps loses no lock, and releasing twice does no harm.
 */
@Contended
public final class LockLog {
  private static final int INITIAL = 8;

  private @Nullable Object[] holders = new Object[INITIAL];

  /** A word's offset, a multiple of 8, with its flags in the low bits. */
  private int[] places = new int[INITIAL];

  private final SpareArray<@Nullable Object[]> spareHolders = new SpareArray<>();
  private final SpareArray<int[]> sparePlaces = new SpareArray<>();
  private int count;
  private boolean anyWatched;

  /** Replaces {@code word}, which the caller has just read, with {@code lock}. */
  public boolean tryAcquire(Object holder, long offset, long word, long lock) {
    int entry = count;
    if (entry == holders.length) {
      grow();
    }
    LogArrays.put(holders, entry, holder);
    places[entry] = (int) (offset | (word & Words.FLAGS));
    anyWatched |= (word & Words.WATCHED) != 0;
    count = entry + 1;
    if (Words.compareAndSet(holder, offset, word, lock)) {
      Memory.releaseFence(); // On ARM a plain store could otherwise overtake the lock.
      return true;
    }
    holders[entry] = null;
    count = entry;
    return false;
  }

  public int size() {
    return count;
  }

  public Object holder(int entry) {
    return Objects.requireNonNull(holders[entry]);
  }

  public long offset(int entry) {
    return places[entry] & ~Words.FLAGS;
  }

  /** Returns whether a word is among those locked from {@code entry} on. */
  public boolean hasSince(int entry, Object holder, long offset) {
    for (int at = count - 1; at >= entry; at--) {
      if (holders[at] == holder && offset(at) == offset) {
        return true;
      }
    }
    return false;
  }

  public boolean anyWatched() {
    return anyWatched;
  }

  public boolean wasWatched(int entry) {
    return (places[entry] & Words.WATCHED) != 0;
  }

  /** Returns whether the word had the deletion mark, or is getting it. */
  public boolean isMarked(int entry) {
    return (places[entry] & Words.MARKED) != 0;
  }

  /** Makes an abort leave every word watched. */
  public void watchAll() {
    for (int entry = 0; entry < count; entry++) {
      places[entry] |= (int) Words.WATCHED;
    }
  }

  /**
   * Has a locked word released with the deletion mark. Looking for its entry would make a commit
   * quadratic, so unless that is the last it gets another, which {@link #release} comes to first.
   */
  public void mark(Object holder, long offset) {
    int last = count - 1;
    if (last >= 0 && holders[last] == holder && offset(last) == offset) {
      places[last] |= (int) Words.MARKED;
      return;
    }
    if (count == holders.length) {
      grow();
    }
    holders[count] = holder;
    places[count++] = (int) (offset | Words.FLAGS); // Its first entry may have been watched.
  }

  /** Gives each word the new version, and those of its old flags that are in {@code keptFlags}. */
  public void release(long lock, long version, long keptFlags) {
    for (int entry = count - 1; entry >= 0; entry--) {
      Object holder = holder(entry);
      long offset = offset(entry);
      if (Memory.getLong(holder, offset) == lock) {
        Words.unlockRelease(holder, offset, version | (places[entry] & keptFlags));
      }
    }
  }

  /** Locks the released words again. The attempt must be alone. */
  public void reacquire(long lock) {
    for (int entry = 0; entry < count; entry++) {
      long word = Memory.getLong(holder(entry), offset(entry));
      places[entry] |= (int) (word & Words.FLAGS);
      anyWatched |= wasWatched(entry);
      Memory.putLong(holder(entry), offset(entry), lock);
    }
  }

  public void clear() {
    LogArrays.clear(holders, count);
    count = 0;
    anyWatched = false;
  }

  boolean isOversized() {
    return holders.length > LogArrays.LARGE;
  }

  /** Replaces the arrays of an empty log with new, small ones. */
  public void renew() {
    @Nullable Object[] oldHolders = holders;
    int[] oldPlaces = places;
    int[] newPlaces = new int[INITIAL];
    holders = new Object[INITIAL];
    places = newPlaces;
    spareHolders.keep(oldHolders);
    sparePlaces.keep(oldPlaces);
  }

  private void grow() {
    @Nullable Object[] grown =
        spareHolders.copyOf(holders, count, LogArrays.nextCapacity(count, count));
    places = sparePlaces.copyOf(places, count, grown.length);
    holders = grown;
  }
}
