package io.optimist.stm.internal.runtime;

import io.optimist.stm.internal.jdk.Memory;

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
final class Clock {
  private static final long ARMED = 1;

  /** The clock is the middle element; the rest keeps its cache line to itself. */
  private static final long[] PADDED = new long[32];

  private static final long OFFSET = Memory.elementOffset(Memory.LONG, 16);

  /** Counts {@link Handover}'s wide writers. It shares the line that every committer reads. */
  private static final long WIDE_WRITERS = OFFSET + Long.BYTES;

  private Clock() {}

  static boolean hasWideWriters() {
    return Words.loadVolatile(PADDED, WIDE_WRITERS) != 0;
  }

  /** This is a full fence. */
  static void addWideWriters(int change) {
    if (Choices.OBSERVED) {
      Choices.OBSERVER.sharedWrite(true);
    }
    Memory.addLong(PADDED, WIDE_WRITERS, change);
  }

  /** Returns whether {@code reading} is armed, and nobody has committed since. */
  static boolean isStillArmed(long reading) {
    Memory.acquireFence();
    return isArmed(reading) && read() == reading;
  }

  static long read() {
    return Words.loadVolatile(PADDED, OFFSET);
  }

  static boolean isArmed(long reading) {
    return (reading & ARMED) != 0;
  }

  static long unarmed(long reading) {
    return reading & ~ARMED;
  }

  /** Returns a reading, which is armed unless the clock moved meanwhile. */
  static long readArmed() {
    long now = read();
    return isArmed(now) || !Words.compareAndSet(PADDED, OFFSET, now, now | ARMED)
        ? now
        : now | ARMED;
  }

  /** Returns the version for words that are released after this reading. */
  static long versionAfter(long reading) {
    return (reading & ~Words.FLAGS) + Words.TICK;
  }

  /** Moves the clock past {@code reading}, and returns whether it was this call that did so. */
  static boolean advance(long reading, boolean arm) {
    if (Words.compareAndSet(PADDED, OFFSET, reading, versionAfter(reading) | (arm ? ARMED : 0))) {
      return true;
    }
    readAtLeast(versionAfter(reading));
    return false;
  }

  /** Pulls the clock up to the version of an unlocked word, and returns a reading. */
  static long readAtLeast(long word) {
    long version = word & ~Words.FLAGS;
    long now = read();
    while (now < version) {
      now = Words.compareAndSet(PADDED, OFFSET, now, version) ? version : read();
    }
    return now;
  }
}
