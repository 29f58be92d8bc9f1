package io.optimist.stm.internal.runtime.scope;

import io.optimist.stm.internal.runtime.word.Shape;
import java.util.BitSet;

/** The fields that the application's classes declare. Whoever writes one, a throw undoes it. */
public final class ApplicationFields {
  private static final BitSet NUMBERS = new BitSet();

  private ApplicationFields() {}

  public static synchronized void add(int number) {
    NUMBERS.set(number);
  }

  public static synchronized boolean contains(int shape) {
    return NUMBERS.get(Shape.field(shape));
  }
}
