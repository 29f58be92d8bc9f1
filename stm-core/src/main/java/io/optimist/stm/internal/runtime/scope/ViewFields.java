package io.optimist.stm.internal.runtime.scope;

import io.optimist.stm.internal.runtime.word.Shape;
import java.util.BitSet;

/**
 * The fields in which the JDK's maps keep their views. Merely reading a map fills them, and a view
 * has no state of its own, so such a write builds on no other and changes nothing in the map.
 */
public final class ViewFields {
  private static final BitSet NUMBERS = new BitSet();

  private ViewFields() {}

  public static synchronized void add(int number) {
    NUMBERS.set(number);
  }

  static synchronized boolean contains(int shape) {
    return NUMBERS.get(Shape.field(shape));
  }
}
