package io.optimist.tests.tracking;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.optimist.tests.harness.Body;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Tracking;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;

/**
 * An array or a builder that never leaves its method gets no record. Here they leave after all, or
 * share a variable with one that is shared. A throw must then spare the new and undo the old.
 */
@NeverIrrevocable
@SuppressWarnings("UnnecessaryStringBuilder") // Builders are the subject.
class LocalObjectsIT {
  private final StringBuilder sharedText = new StringBuilder("a");
  private final int[] sharedArray = {0};
  private final Cell cell = new Cell();
  private Object kept;

  @Test
  void thoseThatStayGiveTheAnswersOfPlainCode() throws Exception {
    Callable<String> work =
        () -> {
          var text = new StringBuilder(4).append("x=").append(cell.value).append(' ').append(1.5);
          int[] row = new int[3];
          int[] other = new int[3];
          for (int i = 0; i < 7; i++) {
            row[i % 3] += other[(i + 1) % 3] + i;
            int[] swap = row;
            row = other;
            other = swap;
            text.insert(0, row[i % 3]).append('\u0100').reverse();
          }
          text.setLength(text.length() - 1);
          return text.toString();
        };
    assertThat(atomically(work)).isEqualTo(work.call());
  }

  @Test
  void builderThatStaysFailsAsItDoesOutside() {
    Body misuse =
        () -> {
          cell.value++;
          new StringBuilder("ab").deleteCharAt(5);
        };
    Throwable inside = catchThrowable(() -> commit(misuse));
    assertThat(cell.value).isZero();
    Throwable outside = catchThrowable(misuse::run);
    assertThat(inside).isExactlyInstanceOf(outside.getClass()).hasMessage(outside.getMessage());
    assertThat(inside.getStackTrace()[0]).isEqualTo(outside.getStackTrace()[0]);
  }

  @Test
  void variableThatMayHoldASharedOne() throws Exception {
    for (boolean fresh : new boolean[] {true, false}) {
      rollBack(
          () -> {
            (fresh ? new StringBuilder() : sharedText).append('b').append('c');
            StringBuilder text = new StringBuilder();
            int[] array = new int[1];
            for (int i = 0; i < 2; i++) {
              text.append(i);
              array[0]++;
              text = sharedText;
              array = sharedArray;
            }
          });
    }
    assertThat(sharedText).hasToString("a");
    assertThat(sharedArray).containsExactly(0);
  }

  @Test
  void thoseThatLeaveInAnExceptionKeepTheirContents() throws Exception {
    Object[] seen =
        (Object[])
            seenBeforeRollback(
                () -> {
                  var text = new StringBuilder().append('a');
                  int[] array = new int[1];
                  Object[] both = {text.append('b'), array};
                  changeThrough(both);
                  return both;
                });
    assertThat(seen[0]).hasToString("abc");
    assertThat((int[]) seen[1]).containsExactly(1);
  }

  @Test
  void soDoesOneThatSharesAVariableWithOneThatStays() throws Exception {
    for (boolean first : new boolean[] {true, false}) {
      Object[] seen =
          (Object[])
              seenBeforeRollback(
                  () -> {
                    var one = new StringBuilder("a");
                    int[] array = new int[1];
                    Object[] both = {first ? one : new StringBuilder("a"), array};
                    changeThrough(both);
                    return both;
                  });
      assertThat(seen[0]).hasToString("ac");
    }
  }

  @Test
  void innerMethodThatIsUndoneTakesBackItsChanges() throws Exception {
    String seen =
        atomically(
            () -> {
              var text = new StringBuilder("a");
              int[] array = {5};
              rollBack(
                  () -> {
                    text.append('b');
                    array[0]++;
                  });
              return text.append(array[0]).toString();
            });
    assertThat(seen).isEqualTo("a5");
  }

  @Test
  void oneThatWasStoredIsSharedInTheNextTransaction() throws Exception {
    commit(() -> kept = new StringBuilder().append('a'));
    rollBack(() -> ((StringBuilder) kept).append('b'));
    assertThat(kept).hasToString("a");
  }

  @Test
  void callbackOfABuilderIsTracked() throws Exception {
    Object counting =
        new Object() {
          @Override
          public String toString() {
            return String.valueOf(++cell.value);
          }
        };
    assertThat(seenBeforeRollback(() -> new StringBuilder().append(counting).toString()))
        .isEqualTo("1");
    assertThat(cell.value).isZero();
  }

  @Test
  @Optimistic
  void whatABuilderCopiesIsRead() throws Exception {
    char[] letters = {'a'};
    Tracking.assertReadIsTracked(
        () -> new StringBuilder().append(letters).toString(), () -> letters[0]++);
    Tracking.assertReadIsTracked(
        () -> new StringBuilder().append(sharedText).toString(), () -> sharedText.append('b'));
  }

  private static void changeThrough(Object[] both) {
    ((StringBuilder) both[0]).append('c');
    ((int[]) both[1])[0]++;
  }
}
