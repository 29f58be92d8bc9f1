package io.optimist.stm.internal.lab;

/** Whether {@code -Dtest.exhaustive=true} asks for the full sizes, which take too long for CI. */
public final class Exhaustive {
  public static final boolean ON = Boolean.getBoolean("test.exhaustive");

  private Exhaustive() {}
}
