package io.optimist.stm.internal.benchmarks.suite;

/** How much a run measures, and the timing that it has unless options say otherwise. */
public enum Mode {
  QUICK(0.3, 4, 2, 3),
  PAGE(0.2, 10, 4, 4),
  FULL(1, 3, 3, 5);

  /** The length of an iteration. */
  public final double seconds;

  /** The iterations before an STM is measured. */
  public final int warmups;

  /** The iterations before other code is measured. */
  public final int plainWarmups;

  /** The iterations measured. */
  public final int iterations;

  Mode(double seconds, int warmups, int plainWarmups, int iterations) {
    this.seconds = seconds;
    this.warmups = warmups;
    this.plainWarmups = plainWarmups;
    this.iterations = iterations;
  }
}
