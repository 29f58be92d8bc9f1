package io.optimist.stm.internal.runtime.fast;

import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import io.optimist.stm.internal.runtime.setup.FastPath;
import io.optimist.stm.internal.runtime.setup.Pin;
import io.optimist.stm.internal.runtime.setup.Setup;

/**
 * How an atomic method has fared in the fast engine, which decides how its next call starts. Only
 * speed depends on it, so threads share it without a lock, and a method that behaves steadily
 * writes nothing here.
 */
public final class FastMethod {
  /** A reader that has to write after all costs as much as a hundred short transactions. */
  private static final int READS_BEFORE_TRUST = 256;

  private static final int TOLERATED_SETBACKS = 2;
  private static final int MOST_SETBACKS = TOLERATED_SETBACKS + 10;
  private static final int COMMITS_PER_SETBACK = 32;
  private static final long SHORT_RUN_NANOS = 1_000_000;

  final AtomicMethod method;

  /** How many calls in a row have held the lock and written nothing. */
  private int reads;

  /**
   * Rises when an attempt needs the tracked engine. Each one halves the share of calls that try.
   */
  private int setbacks;

  private long linkedAt;

  public FastMethod(AtomicMethod method) {
    this.method = method;
    reads = Setup.PIN == Pin.NONE ? 0 : READS_BEFORE_TRUST;
  }

  @ForceInline
  boolean isDependable() {
    return setbacks <= TOLERATED_SETBACKS;
  }

  boolean isWorthTrying() {
    int excess = setbacks - TOLERATED_SETBACKS;
    return excess <= 0 || Threads.nextRandom(1 << excess) == 0;
  }

  @ForceInline
  boolean onlyReads() {
    return Setup.FAST_PATH == FastPath.ADAPTIVE && reads >= READS_BEFORE_TRUST;
  }

  /** Called when an attempt has used the lock, or has found that it needs it. */
  @ForceInline
  void noteLocked(boolean needed) {
    if (Setup.PIN != Pin.NONE) {
      reads = reads == 0 ? READS_BEFORE_TRUST : 0; // Every call tries both ways in turn.
    } else if (needed) {
      if (reads != 0) {
        reads = 0;
      }
    } else if (Setup.FAST_PATH == FastPath.ADAPTIVE && reads < READS_BEFORE_TRUST) {
      reads++;
    }
  }

  @ForceInline
  void noteCommit() {
    if (setbacks > 0) {
      recover();
    }
  }

  void noteSetback() {
    if (Setup.PIN == Pin.NONE && setbacks < MOST_SETBACKS) {
      setbacks++;
    }
  }

  /** Notes that an attempt ended for a site to be linked. Returns whether that lost little work. */
  boolean noteLink(long endedAt) {
    boolean soonAfterLast = endedAt - linkedAt < SHORT_RUN_NANOS;
    linkedAt = System.nanoTime();
    return soonAfterLast || Setup.PIN != Pin.NONE;
  }

  @DontInline
  private void recover() {
    if (Threads.nextRandom(COMMITS_PER_SETBACK) == 0) {
      setbacks = Math.max(0, setbacks - 1);
    }
  }
}
