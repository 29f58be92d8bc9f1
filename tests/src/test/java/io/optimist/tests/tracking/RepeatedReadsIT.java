package io.optimist.tests.tracking;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.optimist.stm.Untracked;
import io.optimist.tests.harness.Body;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Tracking;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A read that repeats an earlier one is not logged again, and is as safe as the first. */
@NeverIrrevocable
@SuppressWarnings({"ModifyCollectionInEnhancedForLoop", "NonApiType"})
class RepeatedReadsIT {
  private final List<Integer> numbers = new ArrayList<>(IntStream.range(0, 20).boxed().toList());
  private final Cell first = new Cell();
  private final Cell second = new Cell();
  private final Intruder intruder = new Intruder();
  private Iterator<Integer> kept;

  @Test
  @Optimistic
  void fieldIsTrackedThroughAVariableThatIsAssignedAgain() throws Exception {
    Tracking.assertReadIsTracked(() -> sum(first, second), () -> second.value++);
  }

  @Test
  @Optimistic
  void fieldIsTrackedIfOnlyAnotherPathHasReadIt() throws Exception {
    Tracking.assertReadIsTracked(() -> twiceOrOnce(first, false), () -> first.value++);
  }

  @Test
  @Optimistic
  void secondReadOfAFieldNeverDiffers() throws Exception {
    intruder.arm(() -> commit(() -> first.value++));
    var seen = new ArrayList<Long>();

    commit(() -> note(seen, differenceOfTwoReads(first)));

    assertThat(seen).containsOnly(0L);
  }

  @Test
  @Optimistic
  void loopOverAListIsTracked() throws Exception {
    for (int index : new int[] {0, 3, 4, 11, 19}) {
      Tracking.assertReadIsTracked(this::total, () -> numbers.set(index, -100 - index));
    }
    Tracking.assertReadIsTracked(this::total, () -> numbers.add(7));
  }

  @Test
  @Optimistic
  void loopNeverSeesWhatAnotherTransactionDoesToItsList() throws Exception {
    List<Body> changes =
        List.of(
            () -> Collections.swap(numbers, 0, 2),
            () -> numbers.add(0),
            () -> numbers.remove(Integer.valueOf(0)));
    for (Body change : changes) {
      intruder.arm(() -> commit(change));
      var seen = new ArrayList<Long>();

      commit(
          () -> {
            long total = 0;
            for (int number : numbers) {
              total += number;
              intruder.strike();
            }
            note(seen, total);
          });

      assertThat(seen).containsOnly(190L);
    }
  }

  @Test
  void loopSeesItsOwnChangesAsPlainCodeDoes() throws Exception {
    List<BiConsumer<ArrayList<Integer>, Integer>> changes =
        List.of(
            (list, at) -> list.set(Math.min(at + 1, 4), 9),
            (list, at) -> list.add(9),
            (list, at) -> list.remove(0),
            (list, at) -> list.clear(),
            (list, at) -> list.ensureCapacity(99),
            (list, at) -> list.trimToSize());
    for (BiConsumer<ArrayList<Integer>, Integer> change : changes) {
      for (int turn = 0; turn < 5; turn++) {
        int at = turn;
        var shared = new ArrayList<>(numbers.subList(0, 5));
        String expected = changeWhileLooping(new ArrayList<>(shared), at, change);

        assertThat(atomically(() -> changeWhileLooping(new ArrayList<>(shared), at, change)))
            .isEqualTo(expected);
        assertThat(atomically(() -> changeWhileLooping(shared, at, change))).isEqualTo(expected);
      }
    }
  }

  @Test
  void stepPastTheEndThrowsFromTheRealIterator() {
    var empty = new ArrayList<Integer>();

    assertThatThrownBy(
            () ->
                atomically(
                    () -> {
                      Iterator<Integer> steps = empty.iterator();
                      return steps.next();
                    }))
        .isInstanceOf(NoSuchElementException.class)
        .satisfies(
            thrown ->
                assertThat(thrown.getStackTrace()[0].getClassName())
                    .isEqualTo("java.util.ArrayList$Itr"));
  }

  @Test
  void iteratorThatEscapesIsARealOne() throws Exception {
    commit(
        () -> {
          Iterator<Integer> steps = numbers.iterator();
          try {
            second.value = 1 / steps.next();
          } catch (ArithmeticException e) {
            kept = steps;
          }
        });

    assertThat(kept).hasSameClassAs(numbers.iterator());
    assertThat(kept.next()).isOne();
  }

  @Test
  void sortOfSharedNumbersIsUndoneAndKeepsToItsRange() throws Exception {
    int[] ints = {5, 4, 3, 2, 1};
    double[] doubles = {Double.NaN, 0.0, -0.0, -1};

    rollBack(() -> Arrays.sort(ints));
    rollBack(() -> Arrays.sort(doubles));
    assertThat(ints).containsExactly(5, 4, 3, 2, 1);
    assertThat(doubles).containsExactly(Double.NaN, 0.0, -0.0, -1);

    commit(() -> Arrays.sort(ints, 1, 4));
    assertThat(ints).containsExactly(5, 2, 3, 4, 1);
    assertThatThrownBy(() -> commit(() -> Arrays.sort(ints, 3, 1)))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> commit(() -> Arrays.sort(ints, 0, 6)))
        .isInstanceOf(ArrayIndexOutOfBoundsException.class);
  }

  @Test
  @SuppressWarnings("NullArgumentForNonNullParameter")
  void sortOfNullFailsAsPlainCodeDoes() {
    Body sort = () -> Arrays.sort((long[]) null);

    assertThatThrownBy(() -> commit(sort))
        .isInstanceOf(NullPointerException.class)
        .hasMessage(catchThrowable(sort::run).getMessage());
  }

  @SuppressWarnings("NonApiType") // The changes use methods of the class.
  private static String changeWhileLooping(
      ArrayList<Integer> list, int at, BiConsumer<ArrayList<Integer>, Integer> change) {
    var seen = new StringBuilder();
    try {
      for (int number : list) {
        if (seen.append(number).length() == at + 1) {
          change.accept(list, at);
        }
      }
    } catch (ConcurrentModificationException e) {
      seen.append(" modified");
    }
    return seen.toString();
  }

  private int total() {
    int total = 0;
    for (int number : numbers) {
      total += number;
    }
    return total;
  }

  private static long sum(Cell cell, Cell other) {
    long sum = cell.value;
    cell = other;
    return sum + cell.value;
  }

  private static long twiceOrOnce(Cell cell, boolean twice) {
    long before = twice ? cell.value : 0;
    return before + cell.value;
  }

  private long differenceOfTwoReads(Cell cell) {
    long before = cell.value;
    intruder.strike();
    return cell.value - before;
  }

  @Untracked
  private static void note(List<Long> seen, long value) {
    seen.add(value);
  }
}
