package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.barrier.Elements;
import io.optimist.stm.internal.barrier.Ranges;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Sorts an array of numbers with one barrier for the range. Once that is locked and saved nothing
 * else can change it, and the JDK's sort reads and writes nothing else that is shared.
 */
public final class Sorts {
  private Sorts() {}

  @Hidden
  public static void sort(@Nullable Object array, Transaction transaction) {
    sort(array, 0, array == null ? 0 : Elements.length(array), transaction);
  }

  @Hidden
  public static void sort(@Nullable Object array, int from, int to, Transaction transaction) {
    if (array != null && Ranges.has(array, from, to - from)) {
      int kind = Copies.kindOfElements(array);
      Ranges.write(array, from, to - from, kind, transaction);
      // Whoever listens to the reads of locked words has to hear that these are read too.
      Ranges.read(array, from, to - from, kind, transaction);
    }
    sortAsItIs(array, from, to);
  }

  @Hidden
  static void sortAsItIs(@Nullable Object array, int from, int to) {
    if (array instanceof int[] numbers) {
      Arrays.sort(numbers, from, to);
    } else if (array instanceof long[] numbers) {
      Arrays.sort(numbers, from, to);
    } else if (array instanceof double[] numbers) {
      Arrays.sort(numbers, from, to);
    } else if (array instanceof float[] numbers) {
      Arrays.sort(numbers, from, to);
    } else if (array instanceof char[] numbers) {
      Arrays.sort(numbers, from, to);
    } else if (array instanceof short[] numbers) {
      Arrays.sort(numbers, from, to);
    } else {
      Arrays.sort((byte[]) array, from, to);
    }
  }
}
