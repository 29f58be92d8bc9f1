package io.optimist.stm.internal.agent.model;

import java.lang.reflect.Array;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntBinaryOperator;
import java.util.function.LongBinaryOperator;

/**
 * Runs {@code Arrays.parallelPrefix} on the calling thread, where its writes are tracked. These are
 * twinned, and a twin's signature is erased, so each stands in for all types of array.
 */
public final class Prefixes {
  private Prefixes() {}

  public static void parallelPrefix(Object array, Object operator) {
    parallelPrefix(array, 0, Array.getLength(array), operator);
  }

  @SuppressWarnings("unchecked") // The caller's signature matched the operator to the array.
  public static void parallelPrefix(Object array, int from, int to, Object operator) {
    Objects.requireNonNull(operator);
    checkRange(Array.getLength(array), from, to);
    for (int i = from; i < to - 1; i++) {
      if (array instanceof int[] ints) {
        ints[i + 1] = ((IntBinaryOperator) operator).applyAsInt(ints[i], ints[i + 1]);
      } else if (array instanceof long[] longs) {
        longs[i + 1] = ((LongBinaryOperator) operator).applyAsLong(longs[i], longs[i + 1]);
      } else if (array instanceof double[] reals) {
        reals[i + 1] = ((DoubleBinaryOperator) operator).applyAsDouble(reals[i], reals[i + 1]);
      } else {
        Object[] objects = (Object[]) array;
        objects[i + 1] = ((BinaryOperator<Object>) operator).apply(objects[i], objects[i + 1]);
      }
    }
  }

  private static void checkRange(int length, int from, int to) {
    if (from > to) {
      throw new IllegalArgumentException("fromIndex(" + from + ") > toIndex(" + to + ")");
    }
    if (from < 0 || to > length) {
      throw new ArrayIndexOutOfBoundsException(from < 0 ? from : to);
    }
  }
}
