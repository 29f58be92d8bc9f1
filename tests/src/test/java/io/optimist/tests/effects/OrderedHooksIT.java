package io.optimist.tests.effects;

import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.stm.internal.runtime.log.Hooks;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Race;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** Actions with equal keys run one at a time, in commit order. */
@NeverIrrevocable
class OrderedHooksIT {
  private final Cell cell = new Cell();
  private final List<Object> ran = Collections.synchronizedList(new ArrayList<>());

  @Test
  void laterCommitWaitsItsTurnWithoutBlockingItsThread() throws Exception {
    commit(
        () -> {
          Stm.afterCommit(() -> Race.finish(Race.start(() -> publish(List.of("key"), "second"))));
          publish(List.of("key"), "first");
        });
    assertThat(ran).containsExactly("first", "second");
  }

  @Test
  void otherKeyDoesNotWait() throws Exception {
    commit(
        () -> {
          Stm.afterCommit(() -> Race.finish(Race.start(() -> publish("other", "second"))));
          publish("key", "first");
        });
    assertThat(ran).containsExactly("second", "first");
  }

  @Test
  void actionMayStartATransactionWithItsOwnKey() throws Exception {
    commit(
        () ->
            Stm.afterCommitInOrder(
                this,
                () -> {
                  publish(this, "inner");
                  ran.add("outer");
                }));
    assertThat(ran).containsExactly("outer", "inner");
  }

  @Test
  void undoneActionNeitherRunsNorHoldsOthersUp() throws Exception {
    rollBack(() -> publish(this, "thrown"));
    commit(
        () -> {
          rollBack(() -> publish(this, "inner"));
          publish(this, "kept");
        });
    assertThat(ran).containsExactly("kept");
  }

  @Test
  void failingActionIsReportedAndTheNextStillRuns() {
    Race.finish(
        Race.start(
            () -> {
              Thread.currentThread()
                  .setUncaughtExceptionHandler((thread, thrown) -> ran.add(thrown.getMessage()));
              commit(
                  () -> {
                    Stm.afterCommitInOrder(this, () -> Integer.parseInt(""));
                    publish(this, "next");
                  });
            }));
    assertThat(ran).containsExactly("For input string: \"\"", "next");
  }

  @Test
  void readersAndWritersOfManyThreadsPublishInOrder() {
    var values = new ArrayList<Long>(); // Only the ordering protects it.
    Race.repeat(
        3_000,
        (id, random) ->
            commit(
                () -> {
                  long value = id % 2 == 0 ? ++cell.value : cell.value;
                  Stm.afterCommitInOrder(cell, () -> values.add(value));
                }));
    assertThat(values).hasSize(3_000 * Race.THREADS).isSorted();
  }

  @Test
  @Optimistic
  void aKeysFirstUserGoesOnThoughAnotherHasComeAndGone() {
    var first = new AtomicReference<Thread>();
    Future<?> overtaken;
    publish(cell, "linked");
    synchronized (Hooks.TURNS) {
      overtaken =
          Race.start(
              () -> {
                first.set(Thread.currentThread());
                publish(cell, "overtaken");
              });
      while (first.get() == null || first.get().getState() != Thread.State.BLOCKED) {
        Race.pause();
      }
      publish(cell, "overtaking");
    }
    Race.finish(overtaken);
    assertThat(ran).containsExactly("linked", "overtaking", "overtaken");
  }

  @Test
  void needsATransaction() {
    assertThatThrownBy(() -> Stm.afterCommitInOrder(this, () -> {}))
        .hasMessageContaining("Stm.afterCommitInOrder() was called outside a transaction");
  }

  @Atomic
  private void publish(Object key, String value) {
    Stm.afterCommitInOrder(key, () -> ran.add(value));
  }
}
