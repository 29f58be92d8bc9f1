package io.optimist.tests.blocking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.stm.Stm;
import io.optimist.stm.StmTimeoutException;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Race;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** {@code orElse} for blocks without a result, and for those that throw checked exceptions. */
@NeverIrrevocable
class OrElseFormsIT {
  private final List<String> log = new ArrayList<>();
  private final Cell open = new Cell();
  private final IOException failure = new IOException();

  private void enter(String name, int door) {
    log.add(name);
    if (open.value != door) {
      Stm.retry();
    }
  }

  private String fail() throws IOException {
    log.add("failed");
    throw failure;
  }

  private String enterChecked(String name, int door) throws IOException {
    enter(name, door);
    return name;
  }

  @Test
  void runsTheFirstBlockThatDoesNotRetry() {
    for (int door = 0; door < 4; door++) {
      open.value = door;
      Stm.atomic(
          () ->
              Stm.orElse(
                  () -> enter("a", 0),
                  () -> enter("b", 1),
                  () -> enter("c", 2),
                  () -> enter("d", 3)));
    }

    assertThat(log).containsExactly("a", "b", "c", "d");
  }

  @Test
  void waitsForWhatAnEarlierBlockRead() {
    var undone = new CountDownLatch(1);
    Future<?> waiter =
        Race.start(
            () ->
                Stm.atomic(
                    () -> {
                      Stm.afterRollback(undone::countDown);
                      Stm.orElse(() -> enter("a", 1), Stm::retry);
                    }));
    Race.finish(Race.start(undone::await));

    Stm.atomic(() -> open.value = 1);
    Race.finish(waiter);

    assertThat(log).containsExactly("a");
  }

  @Test
  void limitOfAnEarlierBlockCountsIfAllRetry() {
    Runnable impatient = () -> Stm.retryFor(Duration.ofMillis(1));

    assertThatThrownBy(() -> Stm.atomic(() -> Stm.orElse(impatient, () -> enter("b", 1))))
        .isInstanceOf(StmTimeoutException.class);
    assertThat(log).isEmpty();
  }

  @Test
  void blocksThatReadNothingAreToldSo() {
    assertThatThrownBy(() -> Stm.atomic(() -> Stm.orElse(Stm::retry, Stm::retry, Stm::retry)))
        .hasMessageContaining("would wait forever");
  }

  @Test
  void checkedBlocksGiveWayOnRetry() throws IOException {
    Stm.atomicRun(() -> Stm.orElseRun(() -> enterChecked("a", 1), () -> enter("b", 0)));
    String chosen =
        Stm.atomicCall(
            () -> Stm.orElseCall(() -> enterChecked("c", 1), () -> enterChecked("d", 0)));

    assertThat(chosen).isEqualTo("d");
    assertThat(log).containsExactly("b", "d");
  }

  @Test
  void checkedExceptionOfEitherBlockIsUndoneAndPassedOn() {
    Stm.atomic(
        () -> {
          try {
            Stm.orElseRun(this::fail, () -> enter("a", 0));
          } catch (IOException e) {
            log.add("first");
          }
          try {
            Stm.orElseCall(() -> enterChecked("b", 1), this::fail);
          } catch (IOException e) {
            log.add("second");
          }
        });

    assertThat(log).containsExactly("first", "second");
  }

  /**
   * An overloaded method reference would be ambiguous beside {@code orElse(Runnable, Runnable)}.
   */
  @Test
  void callsThatFitBothKindsOfBlockKeepTheirResult() {
    Queue<String> queue = new ArrayDeque<>(List.of("a", "b", "c"));
    BiFunction<Supplier<String>, Supplier<String>, String> orElse = Stm::orElse;

    Stm.atomic(
        () -> {
          log.add(Stm.orElse(queue::remove, queue::remove));
          var inferred = Stm.orElse(queue::remove, () -> queue.poll());
          log.add(inferred);
          log.add(orElse.apply(queue::remove, queue::remove));
        });

    assertThat(log).containsExactly("a", "b", "c");
  }

  @Test
  void outsideATransactionNoBlockRuns() {
    assertThatThrownBy(() -> Stm.orElse(() -> enter("a", 0), () -> enter("b", 0)))
        .hasMessageContaining("outside a transaction");
    assertThatThrownBy(() -> Stm.orElseCall(this::fail, this::fail))
        .hasMessageContaining("outside a transaction");
    assertThat(log).isEmpty();
  }
}
