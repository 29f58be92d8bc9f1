package io.optimist.stm.internal.runtime.word;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.setup.Setup;

/**
 * The global clock, which most commits only read.
 *
 * <p>A commit stamps its words with the time after the clock's and leaves the clock alone. Whoever
 * meets such a word pulls the clock up to it. Commits that touch different data thus write nothing
 * in common, at the price that an unchanged clock proves nothing and reads must be checked one by
 * one.
 *
 * <p>An attempt that expects many reads <em>arms</em> the clock by setting its low bit. The next
 * commit that sees the bit advances the clock, and so disarms it. An attempt that finds the clock
 * still armed and unmoved knows that nobody has committed, and skips its check. A committer with
 * many reads arms it again in the same step, for its next attempt.
 */
public final class Clock {
  private static final long ARMED = 1;

  /** The clock is the middle element; the rest keeps its cache line to itself. */
  private static final long[] PADDED = new long[32];

  private static final long OFFSET = Memory.elementOffset(Memory.LONG, 16);

  /**
   * Counts the writers that watch no word of their own. It shares the line that every committer
   * reads.
   */
  private static final long WIDE_WRITERS = OFFSET + Long.BYTES;

  private Clock() {}

  public static boolean hasWideWriters() {
    return Words.loadVolatile(PADDED, WIDE_WRITERS) != 0;
  }

  /** This is a full fence. */
  public static void addWideWriters(int change) {
    if (Setup.OBSERVED) {
      Setup.OBSERVER.sharedWrite(true);
    }
    Memory.addLong(PADDED, WIDE_WRITERS, change);
  }

  /** Returns whether {@code reading} is armed, and nobody has committed since. */
  public static boolean isStillArmed(long reading) {
    Memory.acquireFence();
    return isArmed(reading) && read() == reading;
  }

  public static long read() {
    return Words.loadVolatile(PADDED, OFFSET);
  }

  public static boolean isArmed(long reading) {
    return (reading & ARMED) != 0;
  }

  public static long unarmed(long reading) {
    return reading & ~ARMED;
  }

  /** Returns a reading that follows every earlier store, as one that gives a version must. */
  public static long readAfterWrites() {
    Memory.fullFence();
    return read();
  }

  /** Returns a reading, which is armed unless the clock moved meanwhile. */
  public static long readArmed() {
    long now = read();
    return isArmed(now) || !Words.compareAndSet(PADDED, OFFSET, now, now | ARMED)
        ? now
        : now | ARMED;
  }

  /** Returns the version for words that are released after this reading. */
  public static long versionAfter(long reading) {
    return (reading & ~Words.FLAGS) + Words.TICK;
  }

  /** Moves the clock past {@code reading}, and returns whether it was this call that did so. */
  public static boolean advance(long reading, boolean arm) {
    if (Words.compareAndSet(PADDED, OFFSET, reading, versionAfter(reading) | (arm ? ARMED : 0))) {
      return true;
    }
    readAtLeast(versionAfter(reading));
    return false;
  }

  /** Pulls the clock up to the version of an unlocked word, and returns a reading. */
  public static long readAtLeast(long word) {
    long version = word & ~Words.FLAGS;
    long now = read();
    while (now < version) {
      now = Words.compareAndSet(PADDED, OFFSET, now, version) ? version : read();
    }
    return now;
  }
}
