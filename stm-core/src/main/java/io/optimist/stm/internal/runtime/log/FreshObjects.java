package io.optimist.stm.internal.runtime.log;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.word.Shape;
import io.optimist.stm.internal.runtime.word.Words;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Knows which objects an attempt made, and when. Writes to them take no lock, and are not undone by
 * leaving a part of the attempt that was already running when they were made.
 *
 * <p>Each attempt and each savepoint has a <em>stamp</em>: a negative number, unique in the JVM and
 * rising within an attempt. An object with a version word holds its stamp there, where it later
 * passes for a very old version. Other objects are listed here: the latest in a short array, which
 * spares iterators and the like an identity hash, and the rest in a weak table.
 */
@Contended
public final class FreshObjects {
  /** The stamp of an object that this attempt did not make. */
  public static final long SHARED = Long.MIN_VALUE;

  private static final long BLOCK = 1L << 40;
  private static final AtomicLong NEXT_BLOCK = new AtomicLong(Long.MIN_VALUE + BLOCK);
  private static final int RECENT = 32;
  private static final int LONG_ARRAY = 4096;

  // The stamps of the attempt, of its innermost open savepoint, and of its newest one.
  private long first;
  private long innermost;
  private long latest;

  private long blockEnd;

  /** The objects that outlive the attempt, if there are any. */
  private @Nullable StampRanges published;

  /** Writes to objects older than this are always logged. */
  private long floor;

  /** Other threads may have been given the objects older than this. */
  private long exposure;

  private @Nullable Object[] recent = new Object[RECENT];
  private final long[] recentStamps = new long[RECENT];
  private int recentCount;
  private @Nullable WeakStamps older;

  public FreshObjects() {
    takeBlock();
  }

  /** Starts an attempt and returns its stamp. */
  public long begin() {
    if (blockEnd - latest < BLOCK / 2) {
      takeBlock();
    }
    latest += Words.TICK;
    first = latest;
    floor = latest;
    exposure = latest;
    innermost = latest;
    return latest;
  }

  /** Returns a stamp for a new savepoint, and makes it the innermost. */
  public long enterSavepoint() {
    innermost = nextStamp();
    return innermost;
  }

  /** Returns a stamp that the objects made so far do not have, and that the next ones get. */
  public long nextStamp() {
    if (latest + Words.TICK == blockEnd) {
      throw new IllegalStateException("One transaction made over 2^37 nested atomic calls");
    }
    latest += Words.TICK;
    return latest;
  }

  public long latest() {
    return latest;
  }

  /** Has later writes to the objects made so far logged, though a throw may still spare them. */
  public void logWritesToAll() {
    floor = enterSavepoint();
  }

  /** Returns whether an object of the attempt was made before the last such call. */
  public boolean isBelowFloor(Object holder, int shape) {
    return stampOf(holder, shape) < floor;
  }

  /** Called before an effect, which may hand any object made so far to another thread. */
  public void exposeAll() {
    exposure = nextStamp();
  }

  /** Returns whether the attempt made {@code holder}, and no other thread can have reached it. */
  public boolean isUnexposed(Object holder, int shape) {
    return isPrivateSince(holder, shape, exposure);
  }

  void returnTo(long stamp) {
    innermost = Math.max(stamp, floor);
  }

  public long first() {
    return first;
  }

  /**
   * Has writes to the objects made since {@code stamp} undone like those to any shared object. They
   * still take no lock, so the attempt must be alone, or hold the lock of the only way to them.
   */
  public void publishSince(long stamp) {
    if (published == null) {
      published = new StampRanges();
    }
    published.add(stamp, latest);
    logWritesToAll();
  }

  /** Returns whether {@code holder} was made at {@code stamp} or later, and is not published. */
  boolean isPrivateSince(Object holder, int shape, long stamp) {
    long made = stampOf(holder, shape);
    return made >= stamp && (published == null || !published.contains(made));
  }

  /** Records a new object that carries a version word. */
  @ForceInline
  public void addEmbedded(Object object) {
    Memory.putLong(object, Words.EMBEDDED_OFFSET, latest);
  }

  /** Records a new object whose words are in the table. */
  @ForceInline
  public void addHashed(Object object) {
    if (recentCount == RECENT) {
      retireOlderHalf();
    }
    LogArrays.put(recent, recentCount, object);
    recentStamps[recentCount++] = latest;
  }

  /** Records a new array. A long one is held weakly at once, since it may soon be garbage. */
  @ForceInline
  public void addArray(Object array, int length) {
    if (length > LONG_ARRAY) {
      older().put(array, latest);
    } else if (length > 0) {
      addHashed(array);
    }
  }

  /** Returns whether {@code object} is one of the last two made. A miss proves nothing. */
  @ForceInline
  public boolean isNewest(Object object, int shape) {
    int scheme = Shape.scheme(shape);
    if (scheme == Shape.EMBEDDED || scheme == Shape.STATIC) {
      return false;
    }
    int count = recentCount;
    return count > 0 && (recent[count - 1] == object || (count > 1 && recent[count - 2] == object));
  }

  /** Returns the stamp at which this attempt made {@code holder}, or else {@link #SHARED}. */
  @ForceInline
  public long stampOf(Object holder, int shape) {
    int scheme = Shape.scheme(shape);
    if (scheme == Shape.EMBEDDED) {
      long word = Memory.getLong(holder, Words.EMBEDDED_OFFSET);
      return isOwnStamp(word) ? word : SHARED;
    }
    return scheme == Shape.STATIC || (recentCount == 0 && older == null) ? SHARED : lookUp(holder);
  }

  @ForceInline
  public boolean isOwnStamp(long word) {
    return word <= latest && word >= first;
  }

  /** Returns whether no savepoint has been opened since {@code stamp} that is still open. */
  @ForceInline
  public boolean needsNoUndo(long stamp) {
    return stamp >= innermost;
  }

  /** Returns whether this attempt made {@code holder}, judging by a location of that shape. */
  public boolean isFresh(Object holder, int shape) {
    return stampOf(holder, shape) != SHARED;
  }

  /** Returns whether a write to {@code holder} needs neither a lock nor an undo entry. */
  public boolean isFreeToWrite(Object holder, int shape) {
    return needsNoUndo(stampOf(holder, shape));
  }

  public void clear() {
    LogArrays.clear(recent, recentCount);
    recentCount = 0;
    if (older != null || published != null) { // Spares the collector's barrier.
      older = null;
      published = null;
    }
  }

  /** Replaces the array of an empty list with a new one. */
  public void renew() {
    recent = new Object[RECENT];
  }

  private long lookUp(Object holder) {
    for (int i = recentCount - 1; i >= 0; i--) {
      if (recent[i] == holder) {
        return recentStamps[i];
      }
    }
    return older == null ? SHARED : older.get(holder, SHARED);
  }

  @DontInline
  private void retireOlderHalf() {
    int half = RECENT / 2;
    for (int i = 0; i < half; i++) {
      older().put(Objects.requireNonNull(recent[i]), recentStamps[i]);
    }
    for (int i = 0; i < half; i++) {
      recent[i] = recent[half + i];
      recentStamps[i] = recentStamps[half + i];
      recent[half + i] = null;
    }
    recentCount = half;
  }

  private WeakStamps older() {
    if (older == null) {
      older = new WeakStamps();
    }
    return older;
  }

  private void takeBlock() {
    latest = NEXT_BLOCK.getAndAdd(BLOCK);
    blockEnd = latest + BLOCK;
  }
}
