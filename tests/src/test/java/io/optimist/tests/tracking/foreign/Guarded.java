package io.optimist.tests.tracking.foreign;

/** Members that only a subclass may use from another package. */
public class Guarded {
  protected int inherited = 5;

  protected int inherited() {
    return inherited;
  }
}
