package io.optimist.stm.internal.lab.workload;

import io.optimist.stm.internal.runtime.admission.Phases;

/** A span of time, and the part of it that the JVM spent in the fast phase. */
public record PhaseTimes(long fastNanos, long totalNanos) {
  /** Returns this JVM's times up to now. */
  public static PhaseTimes soFar() {
    return new PhaseTimes(Phases.fastNanos(), Phases.totalNanos());
  }

  /** Returns the fast phase's percentage of the time since an earlier reading. */
  public double fastPercentSince(PhaseTimes earlier) {
    double share = (double) (fastNanos - earlier.fastNanos) / (totalNanos - earlier.totalNanos);
    // The two times of a reading are not taken at one instant.
    return 100 * Math.max(0, Math.min(1, share));
  }
}
