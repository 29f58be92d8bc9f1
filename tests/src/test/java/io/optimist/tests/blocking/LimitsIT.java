package io.optimist.tests.blocking;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.stm.Stm;
import io.optimist.stm.StmTimeoutException;
import io.optimist.stm.Untracked;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.Optimistic;
import java.time.Duration;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/**
 * A time limit ends a wait only if it belongs to the wait, and the wait is for the present state.
 */
class LimitsIT {
  private final Intruder intruder = new Intruder();
  private final Cell cell = new Cell();

  @Optimistic
  @Test
  void attemptThatIsStaleRunsAgainInsteadOfTimingOut() throws Exception {
    intruder.arm(() -> commit(() -> cell.value = 7));
    long seen =
        atomically(
            () -> {
              long value = cell.value;
              intruder.strike();
              if (value == 0) {
                Stm.retryFor(Duration.ZERO);
              }
              return value;
            });
    assertThat(seen).isEqualTo(7);
  }

  @Optimistic
  @Test
  void attemptThatIsStaleRunsAgainInsteadOfBeingInterrupted() throws Exception {
    intruder.arm(() -> commit(() -> cell.value = 7));
    long seen =
        atomically(
            () -> {
              long value = cell.value;
              intruder.strike();
              if (value == 0) {
                interruptSelf();
                Stm.retry();
              }
              return value;
            });
    assertThat(Thread.interrupted()).isTrue();
    assertThat(seen).isEqualTo(7);
  }

  @Test
  void limitOfAnAbandonedHalfEndsWhenTheOtherReturns() throws Exception {
    assertThat(waitAfter(() -> Stm.orElse(this::timeOut, () -> "second"))).isEqualTo("second");
  }

  @Test
  void limitOfAnAbandonedHalfEndsWhenTheOtherThrows() throws Exception {
    Supplier<String> failing =
        () -> {
          throw new IllegalArgumentException("second");
        };
    String outcome =
        waitAfter(
            () -> {
              try {
                return Stm.orElse(this::timeOut, failing);
              } catch (IllegalArgumentException e) {
                return e.getMessage();
              }
            });
    assertThat(outcome).isEqualTo("second");
  }

  @Test
  void limitOfAnInnerHalfEndsWithTheOuterAlternative() throws Exception {
    assertThat(
            waitAfter(
                () -> Stm.orElse(() -> Stm.orElse(this::timeOut, this::timeOut), () -> "third")))
        .isEqualTo("third");
  }

  @Test
  void limitCountsWhileBothHalvesWait() {
    Supplier<String> waiting =
        () -> {
          Stm.orElse(this::timeOut, () -> "an inner choice");
          Stm.retry();
          return "never";
        };
    assertThatThrownBy(() -> Stm.atomic(() -> Stm.orElse(this::timeOut, waiting)))
        .isInstanceOf(StmTimeoutException.class);
  }

  /** Makes the choice and then a plain retry, whose end a hook brings about. */
  private String waitAfter(Supplier<String> choice) throws Exception {
    return atomically(
        () -> {
          String chosen = choice.get();
          if (cell.value == 0) {
            Stm.afterRollback(() -> Stm.atomic(() -> cell.value = 1));
            Stm.retry();
          }
          return chosen;
        });
  }

  private String timeOut() {
    if (cell.value >= 0) {
      Stm.retryFor(Duration.ZERO);
    }
    return "first";
  }

  @Untracked
  private static void interruptSelf() {
    Thread.currentThread().interrupt();
  }
}
