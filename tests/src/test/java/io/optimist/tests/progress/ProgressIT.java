package io.optimist.tests.progress;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Untracked;
import io.optimist.tests.blocking.Sleeper;
import io.optimist.tests.blocking.Waits;
import io.optimist.tests.harness.Body;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Race;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** After 16 conflicts in a row an attempt runs alone, so no transaction needs more than 17. */
class ProgressIT {
  private static final int MOST_CONFLICTS = 16;

  private final Cell cell = new Cell();
  private final Cell[] accounts = Stream.generate(Cell::new).limit(2_000).toArray(Cell[]::new);

  @Untracked
  private static final class Attempts {
    private int count;

    int next() {
      return ++count;
    }
  }

  @Optimistic
  @NeverIrrevocable
  @Test
  void attemptAfterSixteenConflictsRunsAloneAndKeepsOthersOut() throws Exception {
    var attempts = new Attempts();
    var lastRival = new Sleeper<?>[1];
    Counts counts =
        Counts.during(
            () ->
                commit(
                    () -> {
                      long seen = cell.value;
                      sendRival(attempts.next(), lastRival);
                      cell.value = seen + 100;
                    }));
    lastRival[0].result();

    assertThat(attempts.count).isEqualTo(MOST_CONFLICTS + 1);
    assertThat(counts.aborts()).isEqualTo(MOST_CONFLICTS);
    assertThat(cell.value).isEqualTo(MOST_CONFLICTS + 100 + 1);
  }

  @Optimistic
  @NeverIrrevocable
  @Test
  void attemptThatRunsAloneMayStillRetry() throws Exception {
    var attempts = new Attempts();
    var sleeper =
        Sleeper.inBlock(
            () ->
                commit(
                    () -> {
                      long seen = cell.value;
                      if (attempts.next() <= MOST_CONFLICTS) {
                        sendRival(0, null);
                      }
                      cell.value = seen + 1;
                      Waits.until(() -> accounts[0].value != 0);
                    }));
    Sleeper.await("the lone attempt starts", () -> attempts.count > MOST_CONFLICTS);
    Race.finish(Race.start(() -> Waits.set(accounts[0], 1)));
    sleeper.result();
    assertThat(cell.value).isEqualTo(MOST_CONFLICTS + 1);
  }

  @Optimistic
  @Test
  void attemptThatSpinsForAnIrrevocableOneMakesWay() throws Exception {
    var flag = new AtomicBoolean();
    var attempts = new Attempts();
    Future<?> spinner =
        Race.start(
            () ->
                commit(
                    () -> {
                      attempts.next();
                      while (!flag.get()) {
                        Thread.onSpinWait();
                      }
                    }));
    Sleeper.await("it spins", () -> attempts.count > 0);
    Race.finish(Race.start(() -> commit(() -> flag.set(true))));
    Race.finish(spinner);
    assertThat(attempts.count).isEqualTo(2);
  }

  @Test
  void rivalOfAStalledWriterStopsSpinningAndTrying() throws Exception {
    var release = new Semaphore(0);
    var stalled =
        Sleeper.inBlock(
            () ->
                commit(
                    () -> {
                      cell.value++;
                      stall(release);
                    }));
    Sleeper<?> rival;
    try {
      rival = Sleeper.napping(50, () -> withinTheBound(() -> ++cell.value));
    } finally {
      release.release();
    }
    stalled.result();
    rival.result();
    assertThat(cell.value).isEqualTo(2);
  }

  @NeverIrrevocable
  @Test
  void longTransactionsFinishAmongShortOnes() {
    var done = new AtomicBoolean();
    var transfers = new AtomicLong();
    Race.run(
        Race.THREADS,
        (id, random) -> {
          while (id > 0 && !done.get()) {
            transferWithinTheBound(random, accounts.length);
            transfers.incrementAndGet();
          }
          try {
            for (int round = 0; id == 0 && round < 20; round++) {
              long before = transfers.get();
              Sleeper.await("the short ones run", () -> transfers.get() > before);
              assertThat(withinTheBound(this::total)).isZero();
              withinTheBound(this::rotate);
            }
          } finally {
            done.set(true);
          }
        });
    assertThat(total()).isZero();
  }

  @NeverIrrevocable
  @Test
  void sixtyFourThreadsOnFourAccounts() {
    Race.run(
        64,
        (id, random) -> {
          for (int i = 0; i < 500; i++) {
            transferWithinTheBound(random, 4);
            withinTheBound(
                () -> {
                  long seen = cell.value;
                  loseTheProcessorSometimes(seen);
                  cell.value = seen + 1;
                  return seen;
                });
          }
        });
    assertThat(total()).isZero();
    assertThat(cell.value).isEqualTo(64 * 500);
  }

  @Test
  void irrevocableAndOrdinaryTransactionsLetEachOtherThrough() {
    var effects = new AtomicLong();
    var finished = new AtomicInteger();
    Race.run(
        Race.THREADS,
        (id, random) -> {
          // Each goes on until all have had their share, so one that starves stops the test.
          for (int i = 1; finished.get() < Race.THREADS; i++) {
            withinTheBound(() -> ++cell.value + (id % 2 == 0 ? effects.incrementAndGet() : 0));
            if (i == 200) {
              finished.incrementAndGet();
            }
          }
        });
    assertThat(cell.value - effects.get()).isGreaterThanOrEqualTo(200L * Race.THREADS / 2);
  }

  private static long withinTheBound(Callable<Long> transaction) throws Exception {
    var attempts = new Attempts();
    long result =
        atomically(
            () -> {
              attempts.next();
              return transaction.call();
            });
    assertThat(attempts.count).as("attempts").isLessThanOrEqualTo(MOST_CONFLICTS + 1);
    return result;
  }

  private void transferWithinTheBound(SplittableRandom random, int among) throws Exception {
    Cell from = accounts[random.nextInt(among)];
    Cell to = accounts[random.nextInt(among)];
    withinTheBound(() -> from.value-- + to.value++);
  }

  private long total() {
    return Arrays.stream(accounts).mapToLong(account -> account.value).sum();
  }

  private long rotate() {
    long carried = accounts[accounts.length - 1].value;
    for (Cell account : accounts) {
      long own = account.value;
      account.value = carried;
      carried = own;
    }
    return carried;
  }

  /** Has another thread increment the cell: at once, or else as soon as it is let in. */
  @Untracked
  private void sendRival(int attempt, Sleeper<?>[] keptOut) throws Exception {
    Body increment = () -> commit(() -> cell.value++);
    if (attempt <= MOST_CONFLICTS) {
      Race.finish(Race.start(increment));
    } else {
      keptOut[0] = Sleeper.inBlock(increment);
    }
  }

  @Untracked
  private static void stall(Semaphore release) throws InterruptedException {
    release.acquire();
  }

  @Untracked
  @SuppressWarnings("ThreadPriorityCheck")
  private static void loseTheProcessorSometimes(long turn) {
    if (turn % 64 == 0) {
      Thread.yield();
    }
  }
}
