package io.optimist.tests.tracking;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Atomic;
import io.optimist.tests.harness.Body;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Tracking;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Barriers are left out for what a transaction has made. Here each such object turns out to be
 * shared after all.
 */
@NeverIrrevocable
class FreshnessIT {
  private final List<Integer> numbers = new ArrayList<>(List.of(1, 2, 3));
  private final Iterator<Integer> sharedCursor = numbers.iterator();
  private final int[] sharedArray = {0};
  private final StringBuilder sharedText = new StringBuilder("a");
  private int[] kept;

  @Test
  void oneHelperServesFreshAndSharedArguments() throws Exception {
    Body both =
        () -> {
          bump(new int[1]);
          bump(sharedArray);
          append(new StringBuilder());
          append(sharedText);
        };
    commit(both);
    rollBack(both);
    assertThat(sharedArray).containsExactly(1);
    assertThat(sharedText).hasToString("abc");
  }

  @Test
  void variableThatIsFreshOnOnePathOnly() throws Exception {
    for (boolean fresh : new boolean[] {true, false}) {
      rollBack(
          () -> {
            int[] array = fresh ? new int[1] : sharedArray;
            array[0]++;
            bump(array);
          });
    }
    assertThat(sharedArray).containsExactly(0);
  }

  @Test
  void parameterThatIsAssignedAnotherObject() throws Exception {
    rollBack(() -> bumpEither(new int[1], sharedArray));
    assertThat(sharedArray).containsExactly(0);
  }

  @Test
  void whatAFreshObjectHoldsIsNotFresh() throws Exception {
    rollBack(
        () -> {
          int[][] outer = {sharedArray};
          bump(outer[0]);
          bump(outer.clone()[0]);
          bump(new ArrayList<>(List.<int[]>of(sharedArray)).iterator().next());
        });
    assertThat(sharedArray).containsExactly(0);
  }

  @Test
  void cursorThatACallReturnsMayBeShared() throws Exception {
    Iterable<Integer> once = () -> sharedCursor;
    for (int round = 0; round < 2; round++) {
      rollBack(() -> cursor().next());
      rollBack(() -> once.iterator().next());
    }
    assertThat(atomically(() -> cursor().next())).isOne();
  }

  @Test
  void objectThatEscapedByAStoreIsSharedInTheNextTransaction() throws Exception {
    Body bumpKept =
        () -> {
          int[] array = new int[1];
          kept = kept == null ? array : kept;
          bump(array);
          bump(kept);
        };
    commit(bumpKept);
    rollBack(bumpKept);
    assertThat(kept).containsExactly(2);
  }

  @Test
  void soIsAnArrayThatWasWrittenThroughItsField() throws Exception {
    commit(
        () -> {
          kept = new int[1];
          kept[0]++;
        });
    rollBack(
        () -> {
          kept[0]++;
          System.arraycopy(new int[] {7}, 0, kept, 0, 1);
        });
    assertThat(kept).containsExactly(1);
  }

  @Test
  void innerMethodUndoesItsWritesToWhatItsCallerMade() throws Exception {
    assertThat(
            atomically(
                () -> {
                  int[] array = new int[1];
                  var text = new StringBuilder("a");
                  Iterator<Integer> cursor = numbers.iterator();
                  try {
                    changeAndFail(array, text, cursor);
                  } catch (IllegalStateException expected) {
                    array[0] += 10;
                  }
                  return array[0] + " " + text + " " + cursor.next();
                }))
        .isEqualTo("10 a 1");
  }

  @Test
  void soDoesOneThatGetsThemThroughACallback() throws Exception {
    assertThat(
            atomically(
                () -> {
                  int[] array = new int[1];
                  rollBack(() -> bump(array));
                  return array[0];
                }))
        .isZero();
  }

  @Test
  void objectThatEscapesInAnExceptionKeepsItsContents() throws Exception {
    assertThat(
            seenBeforeRollback(
                () -> {
                  var text = new StringBuilder();
                  append(text);
                  return List.of(
                      text.append(numbers.listIterator(1).next()), bump(sharedArray.clone()));
                }))
        .satisfies(seen -> assertThat(seen).hasToString("[bc2, 1]"));
  }

  @Test
  @Optimistic
  void sharedCursorIsTracked() throws Exception {
    Tracking.assertReadIsTracked(
        () -> cursor().hasNext(), () -> cursor().forEachRemaining(number -> {}));
  }

  private Iterator<Integer> cursor() {
    return sharedCursor;
  }

  private static int bump(int[] array) {
    return ++array[0];
  }

  private static void bumpEither(int[] array, int[] other) {
    for (int round = 0; round < 2; round++) {
      array[0]++;
      array = other;
    }
  }

  private static void append(StringBuilder text) {
    text.append('b').append("c");
  }

  @Atomic
  private static void changeAndFail(int[] array, StringBuilder text, Iterator<Integer> cursor) {
    bump(array);
    append(text);
    throw new IllegalStateException("" + cursor.next());
  }
}
