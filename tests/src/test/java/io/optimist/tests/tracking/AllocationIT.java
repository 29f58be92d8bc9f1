package io.optimist.tests.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.stm.Untracked;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Race;
import io.optimist.tests.relaxation.IntChain;
import java.lang.management.ManagementFactory;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Once warm, a transaction that makes no object allocates nothing. */
@NeverIrrevocable
@SuppressWarnings("ThreadPriorityCheck") // Only speed depends on a yield.
class AllocationIT {
  private static final int BATCH = 20_000;
  private static final int CONFLICTS = 200;
  private static final int MAX_BATCHES = 100;
  private static long total;

  private final Cell[] cells = Stream.generate(Cell::new).limit(32).toArray(Cell[]::new);
  private final double[] weights = new double[32];
  private volatile boolean turnOfRival;
  private volatile boolean finished;

  @Atomic
  private long transfer(int from, int to, long amount) {
    cells[from].value -= amount;
    deposit(to, amount);
    weights[to] += 0.5;
    return total += amount;
  }

  @Atomic
  private void deposit(int to, long amount) {
    cells[to].value += amount;
  }

  @Atomic
  private long sum() {
    long sum = 0;
    for (Cell cell : cells) {
      sum += cell.value;
    }
    return sum;
  }

  @Test
  void writer() {
    assertStopsAllocating(i -> transfer(i % 32, i * 7 % 32, 1_000L + i));
  }

  @Test
  void reader() {
    assertStopsAllocating(i -> sum());
  }

  @Test
  void block() {
    Runnable block = () -> cells[0].value++;
    assertStopsAllocating(i -> Stm.atomic(block));
  }

  @Test
  void search() {
    var set = new IntChain();
    IntStream.range(0, 32).forEach(set::add);
    assertStopsAllocating(i -> set.contains(i % 40));
  }

  @Test
  @Optimistic
  void conflict() {
    var rival =
        Race.start(
            () -> {
              while (!finished) {
                if (turnOfRival) {
                  deposit(0, 1);
                  turnOfRival = false;
                }
                Thread.yield();
              }
            });
    long aborts = Stm.stats().aborts();
    try {
      assertStopsAllocating(CONFLICTS, i -> loseOnce(cells[0].value));
    } finally {
      finished = true;
    }
    Race.finish(rival);
    assertThat(Stm.stats().aborts() - aborts).isGreaterThanOrEqualTo(CONFLICTS);
  }

  @Atomic
  private void loseOnce(long before) {
    if (cells[0].value == before) {
      letRivalRun();
    }
  }

  @Untracked
  private void letRivalRun() {
    turnOfRival = true;
    while (turnOfRival) {
      Thread.yield();
    }
  }

  private static void assertStopsAllocating(IntConsumer transaction) {
    assertStopsAllocating(BATCH, transaction);
  }

  /** Linking and compiling allocate, so batches run until one is clean. */
  private static void assertStopsAllocating(int batchSize, IntConsumer transaction) {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    assertThat(threads.isThreadAllocatedMemoryEnabled()).isTrue();
    long bytes = Long.MAX_VALUE;
    for (int batch = 0; batch < MAX_BATCHES && bytes > 0; batch++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < batchSize; i++) {
        transaction.accept(i);
      }
      bytes = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(bytes).as("bytes allocated by %d transactions", batchSize).isZero();
  }
}
