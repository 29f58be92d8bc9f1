package io.optimist.stm.internal.runtime.word;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.setup.Setup;

/**
 * The version word: its encoding, and where to find the one that guards a location.
 *
 * <pre>
 *   negative        stamp &lt;&lt; 2 | flags     made by the attempt with that stamp, unchanged since
 *   0 to 2^62 - 1   time  &lt;&lt; 2 | flags     last changed at that time
 *   from 2^62       stamp &lt;&lt; 2             locked by the attempt with that stamp
 * </pre>
 *
 * A snapshot is a time with both flag bits set, so the single test {@code word <= snapshot} means
 * "unlocked and old enough". Times and stamps have 60 bits: centuries at 100 million a second.
 *
 * <p>A reader loads the value, fences, and then loads the word just once. That is enough because a
 * writer locks before its first store, and reads the clock only after a full fence that follows its
 * last store or undo. A reader whose snapshot covers the resulting version therefore took the
 * snapshot, and loaded the value, after all those stores. An abort must bump the version for the
 * same reason.
 *
 * <p>{@link #WATCHED} says that a writer or a sleeper may depend on the word, so whoever commits a
 * change has to look for them. {@link #MARKED} is the deletion mark of relaxed searches.
 */
public final class Words {
  /** The name of the field that the agent adds to application classes. */
  public static final String FIELD = "$stm$word";

  /** Where that field lies when its class has the usual layout. Elsewhere it goes unused. */
  public static final long EMBEDDED_OFFSET = Memory.fieldOffset(Standalone.class, "word");

  private static final int SLOTS = 1 << 18;

  /**
   * The words of arrays, static fields and objects without a word of their own. The second half is
   * for the stripes of an array from {@link #NEAR_STRIPES} on, which could cover all of the first.
   */
  public static final Object TABLE = new long[2 * SLOTS];

  public static final long WATCHED = 1;
  public static final long MARKED = 2;
  public static final long FLAGS = WATCHED | MARKED;
  public static final long TICK = 4;
  public static final long LOCKED = 1L << 62;

  /** A snapshot under which every unlocked word is current. */
  public static final long ANY_TIME = LOCKED - 1;

  /** A snapshot under which no word is current. */
  public static final long NO_TIME = Long.MIN_VALUE;

  /** Array elements share a word per 32 bytes. */
  public static final int STRIPE_SHIFT = 5;

  /**
   * How far the word of an object's primitives lies from that of its references: in another cache
   * line. Every update of a collection changes its size, and a look-up need not mind.
   */
  private static final int PRIMITIVES_APART = 16;

  private static final int NEAR_STRIPES = 64;
  private static final int SLOT_MASK = SLOTS - 1;

  private Words() {}

  /** Returns the object that holds the word of a location in {@code holder}. */
  @ForceInline
  public static Object holder(Object holder, int shape) {
    return Shape.scheme(shape) == Shape.EMBEDDED ? holder : TABLE;
  }

  /** Returns the offset of that word. */
  @ForceInline
  public static long offset(Object holder, long offset, int shape) {
    int scheme = Shape.scheme(shape);
    if (scheme == Shape.EMBEDDED) {
      return EMBEDDED_OFFSET;
    }
    int hash = System.identityHashCode(holder);
    if (scheme == Shape.ELEMENT) {
      return offsetOfStripe(hash, stripe(offset));
    }
    int part =
        scheme == Shape.STATIC
            ? (int) offset
            : Shape.kind(shape) == Memory.REFERENCE ? 0 : PRIMITIVES_APART;
    return Memory.longOffset((hash + part) & SLOT_MASK);
  }

  /** Returns the number of the stripe that holds the element at that offset. */
  @ForceInline
  public static int stripe(long offset) {
    return (int) (offset >> STRIPE_SHIFT);
  }

  /** Returns the offset of the word of a stripe, given the identity hash of its array. */
  @ForceInline
  public static long offsetOfStripe(int hash, int stripe) {
    int half = ((NEAR_STRIPES - 1 - stripe) >> (Integer.SIZE - 1)) & SLOTS;
    return Memory.longOffset(half | ((hash + stripe) & SLOT_MASK));
  }

  /** Returns whether a value just loaded from the location is no newer than {@code limit}. */
  @ForceInline
  public static boolean isOldEnough(Object holder, long offset, int shape, long limit) {
    return loadAfterValue(holder(holder, shape), offset(holder, offset, shape)) <= limit;
  }

  /** Loads a word after every earlier load. Pairs with {@link #unlockRelease}. */
  @ForceInline
  public static long loadAfterValue(Object holder, long offset) {
    Memory.acquireFence();
    return Memory.getLong(holder, offset);
  }

  @ForceInline
  public static long loadVolatile(Object holder, long offset) {
    return Memory.getLongVolatile(holder, offset);
  }

  @ForceInline
  public static boolean compareAndSet(Object holder, long offset, long expected, long word) {
    if (Setup.OBSERVED) {
      Setup.OBSERVER.sharedWrite(true);
    }
    return Memory.compareAndSetLong(holder, offset, expected, word);
  }

  @ForceInline
  public static void unlockRelease(Object holder, long offset, long word) {
    if (Setup.OBSERVED) {
      Setup.OBSERVER.sharedWrite(false);
    }
    Memory.putLongRelease(holder, offset, word);
  }

  public static boolean isLocked(long word) {
    return word >= LOCKED;
  }

  /** A word that guards no location, laid out like an object that the agent gave one. */
  public static final class Standalone {
    long word;
  }
}
