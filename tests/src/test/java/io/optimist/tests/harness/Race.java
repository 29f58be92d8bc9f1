package io.optimist.tests.harness;

import io.optimist.stm.Untracked;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** Runs code on other threads, and turns their failures and hangs into failures of the test. */
public final class Race {
  public static final int THREADS = 4;
  static final long PATIENCE_SECONDS = 30;

  /** One thread's work; {@code random} is seeded with {@code id}. */
  @FunctionalInterface
  public interface Runner {
    void run(int id, SplittableRandom random) throws Exception;
  }

  private Race() {}

  /** Starts the threads together and waits for all. */
  public static void run(int threads, Runner runner) {
    var start = new CyclicBarrier(threads);
    IntStream.range(0, threads)
        .mapToObj(
            id ->
                start(
                    () -> {
                      start.await();
                      runner.run(id, new SplittableRandom(id));
                    }))
        .toList()
        .forEach(Race::finish);
  }

  /** Has each of {@link #THREADS} threads take the given number of steps. */
  public static void repeat(int steps, Runner step) {
    run(
        THREADS,
        (id, random) -> {
          for (int i = 0; i < steps; i++) {
            step.run(id, random);
          }
        });
  }

  public static Future<?> start(Body body) {
    var task =
        new FutureTask<Void>(
            () -> {
              body.run();
              return null;
            });
    var thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    return task;
  }

  public static void finish(Future<?> task) {
    try {
      task.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw new AssertionError("Another thread failed: " + e.getCause(), e.getCause());
    } catch (TimeoutException | InterruptedException e) {
      throw new AssertionError("Another thread never finished", e);
    }
  }

  /** Lets other threads on, in a loop that polls. */
  @Untracked
  public static void pause() {
    LockSupport.parkNanos(100_000);
  }

  /** Counts the latch down and waits for the other parties, also from inside a transaction. */
  @Untracked
  public static void meet(CountDownLatch latch) throws InterruptedException {
    latch.countDown();
    if (!latch.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
      throw new AssertionError("The threads never met");
    }
  }
}
