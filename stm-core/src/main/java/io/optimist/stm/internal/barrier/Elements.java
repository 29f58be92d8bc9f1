package io.optimist.stm.internal.barrier;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.word.Shape;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/**
 * What a twin has in place of array instructions. Each starts with a real access, so that the JVM
 * makes its own checks and throws its own exceptions.
 */
public final class Elements {
  private Elements() {}

  @ForceInline
  @Hidden
  public static @Nullable Object readReference(Object array, int index, Transaction transaction) {
    long offset = Memory.elementOffset(Memory.REFERENCE, index);
    Object value = loadReference(Fields.observed(array, offset, Shape.REFERENCE_ELEMENT), index);
    return transaction.validator.confirmQuickly(array, offset, Shape.REFERENCE_ELEMENT)
        ? value
        : transaction.validator.readReference(array, offset, Shape.REFERENCE_ELEMENT);
  }

  @ForceInline
  @Hidden
  public static long readBits(Object array, int index, int kind, Transaction transaction) {
    long offset = Memory.elementOffset(kind, index);
    int shape = kind | Shape.ELEMENT;
    long value = load(Fields.observed(array, offset, shape), index, kind);
    return transaction.validator.confirmQuickly(array, offset, shape)
        ? value
        : transaction.validator.readBits(array, offset, shape);
  }

  @ForceInline
  @Hidden
  public static void writeReference(
      Object array, int index, @Nullable Object value, Transaction transaction) {
    @Nullable Object[] elements = (Object[]) array;
    Object unused = loadReference(array, index);
    transaction.prepareWrite(
        array, Memory.elementOffset(Memory.REFERENCE, index), Shape.REFERENCE_ELEMENT);
    elements[index] = value;
  }

  @ForceInline
  @Hidden
  public static void writeBits(
      Object array, int index, long value, int kind, Transaction transaction) {
    long unused = load(array, index, kind);
    long offset = Memory.elementOffset(kind, index);
    transaction.prepareWrite(array, offset, kind | Shape.ELEMENT);
    Memory.putBits(
        array, offset, kind, kind == Memory.BYTE && array instanceof boolean[] ? value & 1 : value);
  }

  /** Returns the length of an array whose type the twin does not know. */
  @ForceInline
  @Hidden
  public static int length(@Nullable Object array) {
    return array instanceof Object[] references
        ? references.length
        : Array.getLength(Fields.nonNull(array));
  }

  /** Records an array that the twin has just made. */
  @ForceInline
  public static void born(Object array, int length, Transaction transaction) {
    transaction.fresh.addArray(array, length);
  }

  /** Records the arrays of the first {@code dimensions} levels of one that was just made. */
  public static void bornNested(Object array, int dimensions, Transaction transaction) {
    born(array, Array.getLength(array), transaction);
    if (dimensions > 1) {
      for (Object inner : (Object[]) array) {
        bornNested(inner, dimensions - 1, transaction);
      }
    }
  }

  @ForceInline
  @Hidden
  private static @Nullable Object loadReference(Object array, int index) {
    try {
      return ((Object[]) array)[index];
    } catch (ArrayIndexOutOfBoundsException e) {
      throw outOfBounds(array, index);
    }
  }

  @ForceInline
  @Hidden
  static long load(Object array, int index, int kind) {
    try {
      return loadOfKind(array, index, kind);
    } catch (ArrayIndexOutOfBoundsException e) {
      throw outOfBounds(array, index);
    }
  }

  /**
   * Once an instruction has often failed, HotSpot has it throw with no message and no trace. All
   * twins share the instructions here, so one hot failure would do that to every other.
   */
  @DontInline
  @Hidden
  private static ArrayIndexOutOfBoundsException outOfBounds(Object array, int index) {
    return new ArrayIndexOutOfBoundsException(
        "Index " + index + " out of bounds for length " + length(array));
  }

  @ForceInline
  @Hidden
  private static long loadOfKind(Object array, int index, int kind) {
    return switch (kind) {
      case Memory.BYTE ->
          array instanceof boolean[] flags ? (flags[index] ? 1 : 0) : ((byte[]) array)[index];
      case Memory.CHAR -> ((char[]) array)[index];
      case Memory.SHORT -> ((short[]) array)[index];
      case Memory.INT -> ((int[]) array)[index];
      case Memory.FLOAT -> Float.floatToRawIntBits(((float[]) array)[index]);
      case Memory.LONG -> ((long[]) array)[index];
      default -> Double.doubleToRawLongBits(((double[]) array)[index]);
    };
  }
}
