package io.optimist.stm.internal.runtime.fast;

/**
 * Picks the phase with the higher throughput, from samples of the time and the commits so far.
 *
 * <p>It measures the chosen phase, then the other, keeps the better, and rests. Each rest is twice
 * the last while the answer stays the same, so a wrong answer is soon put right and a settled one
 * costs little. A measurement is the median of a few short slices, which a pause, an idle spell or
 * the change of phase itself does not move.
 */
public final class Trials {
  private static final int SLICES = 7;
  private static final long SLICE_NANOS = 1_000_000;
  private static final int LEAST_COMMITS = 8;

  private static final long SHORTEST_REST_NANOS = 20_000_000;
  private static final long LONGEST_REST_NANOS = 640_000_000;

  /** A settled rest is at least this many times the time that the last trial lost. */
  private static final int REST_PER_LOSS = 50;

  /** How much better the tracked phase has to be to take over. A tie goes to the fast one. */
  private static final double MARGIN = 1.05;

  /** A phase that does this much better than ever before is still being compiled. */
  private static final double IMPROVING = 1.25;

  /**
   * A phase that does no better than this share is not helped to warm up, and its rests grow
   * faster.
   */
  private static final double HOPELESS = 0.2;

  /**
   * The first few trials start with this much time, or enough commits to have the JIT compile the
   * phase.
   */
  private static final long WARM_UP_NANOS = 100_000_000;

  private static final int WARM_UP_COMMITS = 20_000;

  /** In commits per nanosecond. */
  private static final double SLOW = 1e-4;

  private enum Stage {
    RESTING,
    MEASURING,
    WARMING,
    TRYING
  }

  private final double[] rates = new double[SLICES];
  private Stage stage = Stage.RESTING;
  private boolean fastIsChosen = true;
  private int slices;
  private long sliceStart;
  private long sliceCommits;
  private long nextSampleAt;
  private int warmUpsLeft = 3;
  private double lastRate;
  private double chosenRate;
  private double bestOtherRate;
  private long restNanos = SHORTEST_REST_NANOS;

  public boolean wantsFast() {
    return fastIsChosen != (stage == Stage.WARMING || stage == Stage.TRYING);
  }

  /** Returns the time before which a sample is of no use. */
  public long nextSampleAt() {
    return nextSampleAt;
  }

  public boolean isSlow() {
    return lastRate < SLOW;
  }

  public void sample(long now, long commits) {
    nextSampleAt = now + SLICE_NANOS;
    if (stage == Stage.RESTING) {
      stage = Stage.MEASURING;
    } else if (stage == Stage.WARMING) {
      if (now - sliceStart < WARM_UP_NANOS && commits - sliceCommits < WARM_UP_COMMITS) {
        return;
      }
      stage = Stage.TRYING;
    } else if (commits - sliceCommits < LEAST_COMMITS) {
      return;
    } else {
      lastRate = (double) (commits - sliceCommits) / (now - sliceStart);
      insert(lastRate);
    }
    sliceStart = now;
    sliceCommits = commits;
    if (slices < SLICES) {
      return;
    }
    slices = 0;
    if (stage == Stage.MEASURING) {
      chosenRate = rates[SLICES / 2];
      stage = warmUpsLeft > 0 ? Stage.WARMING : Stage.TRYING;
    } else {
      nextSampleAt = now + decide(rates[SLICES / 2]);
      stage = Stage.RESTING;
    }
  }

  /** Keeps the rates in order, with no class of the JDK's that a full stack could fail to load. */
  private void insert(double rate) {
    int at = slices++;
    for (; at > 0 && rates[at - 1] > rate; at--) {
      rates[at] = rates[at - 1];
    }
    rates[at] = rate;
  }

  /** Returns how long to rest. */
  private long decide(double otherRate) {
    boolean hasHope = otherRate > chosenRate * HOPELESS;
    warmUpsLeft = hasHope ? Math.max(0, warmUpsLeft - 1) : 0;
    if (fastIsChosen ? otherRate > chosenRate * MARGIN : otherRate >= chosenRate) {
      fastIsChosen = !fastIsChosen;
      bestOtherRate = chosenRate;
      restNanos = SHORTEST_REST_NANOS;
      return restNanos;
    }
    double trialNanos = SLICES * Math.max(SLICE_NANOS, LEAST_COMMITS / otherRate);
    double lostNanos = trialNanos * (1 - otherRate / chosenRate);
    if (!hasHope || otherRate < bestOtherRate * IMPROVING) {
      restNanos =
          Math.min(
              (hasHope ? 2 : 4) * restNanos,
              Math.max(LONGEST_REST_NANOS, (long) (REST_PER_LOSS * lostNanos)));
    }
    bestOtherRate = Math.max(bestOtherRate, otherRate);
    return restNanos;
  }
}
