package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.optimist.tests.harness.Body;
import io.optimist.tests.harness.Change;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Tracking;
import java.lang.reflect.Array;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** The native and raw ways into an array give the usual answers, and are tracked. */
@NeverIrrevocable
class ArrayAccessIT {
  @Test
  void wideElementsAreComparedToTheLast() throws Exception {
    long[] longs = {5, 6, 7, 8};
    double[] reals = {0.5, Double.NaN, 0.0};
    double otherNan = Double.longBitsToDouble(0x7ff8_0000_0000_0001L);

    assertThat(atomically(() -> Arrays.mismatch(longs, new long[] {5, 6, 7, 0}))).isEqualTo(3);
    assertThat(atomically(() -> Arrays.mismatch(longs, 1, 4, new long[] {6, 0, 8}, 0, 3))).isOne();
    assertThat(atomically(() -> Arrays.equals(longs, longs.clone()))).isTrue();
    assertThat(atomically(() -> Arrays.mismatch(reals, new double[] {0.5, otherNan, -0.0})))
        .isEqualTo(2);
  }

  @Optimistic
  @Test
  void comparisonConflictsWithAWriter() throws Exception {
    long[] longs = new long[20];
    Tracking.assertReadIsTracked(() -> Arrays.mismatch(longs, new long[20]), () -> longs[19] = 1);
  }

  @Test
  void reflectiveWritesAreUndone() throws Exception {
    new Change<>("widened", () -> new long[3], it -> Array.setInt(it, 1, 7))
        .assertUndoneThenCommitted();
    new Change<>("unboxed", () -> new char[3], it -> Array.set(it, 2, 'x'))
        .assertUndoneThenCommitted();
    new Change<>("reference", () -> new String[3], it -> Array.set(it, 0, "x"))
        .assertUndoneThenCommitted();
  }

  @Optimistic
  @Test
  void reflectiveReadsConflictWithAWriter() throws Exception {
    int[] numbers = new int[3];
    String[] names = {"old"};
    Tracking.assertReadIsTracked(() -> Array.getLong(numbers, 1), () -> numbers[1] = 7);
    Tracking.assertReadIsTracked(() -> Array.get(names, 0), () -> names[0] = "new");
  }

  @Test
  void failedCopiesKeepTheirMessages() {
    Object[] mixed = {"a", 1};
    String[] target = new String[2];
    for (int from : new int[] {0, 3}) {
      Body copy = () -> System.arraycopy(mixed, from, target, 0, 2);
      Throwable outside = catchThrowable(copy::run);
      assertThatThrownBy(() -> commit(copy)).hasToString(outside.toString());
    }
  }
}
