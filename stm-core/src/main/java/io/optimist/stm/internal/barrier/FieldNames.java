package io.optimist.stm.internal.barrier;

import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.word.Shape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The names of fields by their numbers, for the exception that a use of null throws. */
public final class FieldNames {
  private static @Nullable String[] names = new String[64];

  private FieldNames() {}

  public static synchronized void record(int number, String name) {
    if (number >= names.length) {
      names = Arrays.copyOf(names, 2 * number);
    }
    names[number] = name;
  }

  @DontInline
  @Hidden
  static NullPointerException cannotRead(int shape) {
    return new NullPointerException("Cannot read " + describe(shape));
  }

  @DontInline
  @Hidden
  static NullPointerException cannotAssign(int shape) {
    return new NullPointerException("Cannot assign " + describe(shape));
  }

  private static synchronized String describe(int shape) {
    int number = Shape.field(shape);
    return number < names.length && names[number] != null
        ? "field \"" + names[number] + "\""
        : "a field of null";
  }
}
