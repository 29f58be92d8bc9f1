package io.optimist.stm.internal.runtime.word;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.ForceInline;

/**
 * Packs what is known about a location when code is generated into one {@code int}: the kind of its
 * value, where its version word lives, and which field it is.
 */
public final class Shape {
  /** An instance field whose object carries the version word. */
  public static final int EMBEDDED = 0;

  /**
   * An instance field whose object has two words in the table: for references, and for the rest.
   */
  public static final int HASHED = 1 << 3;

  /** A static field, which has a word of its own in the table. */
  public static final int STATIC = 2 << 3;

  /** An array element, which shares a word in the table with its neighbours. */
  public static final int ELEMENT = 3 << 3;

  /** The whole shape of an element of an array of references. */
  public static final int REFERENCE_ELEMENT = Memory.REFERENCE | ELEMENT;

  /** Fields are numbered from 1 up to this; any further field has number 0. */
  public static final int LAST_FIELD = (1 << 21) - 1;

  /** How many of the low bits a shape takes. */
  public static final int BITS = 26;

  private static final int KIND_MASK = 7;
  private static final int SCHEME_MASK = 3 << 3;
  private static final int FIELD_SHIFT = 5;

  private Shape() {}

  public static int of(int kind, int scheme, int field) {
    return kind | scheme | field << FIELD_SHIFT;
  }

  @ForceInline
  public static int kind(int shape) {
    return shape & KIND_MASK;
  }

  @ForceInline
  public static int scheme(int shape) {
    return shape & SCHEME_MASK;
  }

  /** Returns an embedded shape as it is, in a form whose scheme the JIT can fold. */
  @ForceInline
  public static int embedded(int shape) {
    return shape & ~SCHEME_MASK;
  }

  /** Returns whether two instance fields of one object have the same word. */
  public static boolean shareWord(int one, int other) {
    return scheme(one) == scheme(other)
        && (scheme(one) == EMBEDDED
            || (kind(one) == Memory.REFERENCE) == (kind(other) == Memory.REFERENCE));
  }

  public static int field(int shape) {
    return shape >>> FIELD_SHIFT;
  }
}
