package io.optimist.stm.internal.runtime.search;

import io.optimist.stm.internal.jit.ForceInline;

/**
 * Bounds the probes that searches along a link have subtracted from its keys. A difference is an
 * order only while it does not overflow, so a commit trusts the order of two keys only if no probe
 * is that far from them. A search widens the range ahead of its first read, and a commit that
 * misses this took its locks before, as with {@link Links}.
 */
public final class ProbeRange {
  private volatile long lowest = Long.MAX_VALUE;
  private volatile long highest = Long.MIN_VALUE;
  private volatile long widest = Long.MAX_VALUE;

  @ForceInline
  public void include(long probe, long largestDifference) {
    if (probe < lowest || probe > highest || largestDifference < widest) {
      widen(probe, largestDifference);
    }
  }

  /** Returns whether no probe's difference with a key between these two can overflow. */
  boolean keepsOrderOf(long low, long high) {
    long first = lowest;
    long last = highest;
    long span = Math.max(last, high) - Math.min(first, low);
    return first > last || (span >= 0 && span <= widest);
  }

  /** It goes to the next power of two, so that it is seldom written. */
  private synchronized void widen(long probe, long largestDifference) {
    long size = probe < 0 ? ~probe : probe;
    long bound = size == 0 ? 0 : -1L >>> Long.numberOfLeadingZeros(size);
    widest = Math.min(widest, largestDifference);
    lowest = Math.min(lowest, probe < 0 ? ~bound : 0);
    highest = Math.max(highest, probe < 0 ? 0 : bound);
  }
}
