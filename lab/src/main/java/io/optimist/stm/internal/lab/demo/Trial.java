package io.optimist.stm.internal.lab.demo;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.optimist.stm.internal.lab.demo.Result.Speed;
import io.optimist.stm.internal.lab.workload.PhaseTimes;
import io.optimist.stm.internal.lab.workload.Worker;
import io.optimist.stm.internal.lab.workload.Workload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Warms a workload up, measures it and checks it, once, in this JVM.
 *
 * <p>A race can make an unprotected set throw or loop for ever, so only daemon threads touch it
 * here, and each wait for them has a limit.
 */
final class Trial {
  private enum Phase {
    WARM_UP,
    MEASURE,
    STOP
  }

  private final Workload workload;
  private final LongSupplier aborts;
  private final Supplier<PhaseTimes> phaseTimes;
  private final Duration patience;
  private volatile Phase phase = Phase.WARM_UP;

  /** {@code patience} is how long a thread may take to finish before it counts as stuck. */
  Trial(
      Workload workload, LongSupplier aborts, Supplier<PhaseTimes> phaseTimes, Duration patience) {
    this.workload = workload;
    this.aborts = aborts;
    this.phaseTimes = phaseTimes;
    this.patience = patience;
  }

  /** Measures for the given time, after a warm-up half as long. */
  Result run(int threads, Duration measured) throws InterruptedException {
    workload.beginRound();
    CountDownLatch started = new CountDownLatch(threads);
    List<Future<Long>> counts = new ArrayList<>();
    for (int thread = 0; thread < threads; thread++) {
      counts.add(inBackground(() -> work(started)));
    }
    started.await();
    NANOSECONDS.sleep(measured.toNanos() / 2);

    long abortsBefore = aborts.getAsLong();
    PhaseTimes timesBefore = phaseTimes.get();
    long start = System.nanoTime();
    phase = Phase.MEASURE;
    NANOSECONDS.sleep(measured.toNanos());
    phase = Phase.STOP;
    long nanos = System.nanoTime() - start;
    double fastPercent = phaseTimes.get().fastPercentSince(timesBefore);

    try {
      long operations = 0;
      for (Future<Long> count : counts) {
        operations += count.get(patience.toNanos(), NANOSECONDS);
      }
      Speed speed = new Speed(operations, aborts.getAsLong() - abortsBefore, nanos, fastPercent);
      var problem = inBackground(workload::check).get(patience.toNanos(), NANOSECONDS);
      return new Result(speed, problem.orElse(null));
    } catch (ExecutionException e) {
      return Result.brokeDown("an operation threw " + e.getCause());
    } catch (TimeoutException e) {
      return Result.brokeDown("an operation never returned");
    }
  }

  private long work(CountDownLatch started) throws InterruptedException {
    started.countDown();
    started.await();
    Worker worker = workload.newWorker();
    long operations = 0;
    // One loop for both phases, so that the code warmed up is the code measured.
    for (Phase now = phase; now != Phase.STOP; now = phase) {
      worker.step();
      operations += now == Phase.MEASURE ? 1 : 0;
    }
    return operations;
  }

  private static <T> Future<T> inBackground(Callable<T> task) {
    FutureTask<T> future = new FutureTask<>(task);
    Thread thread = new Thread(future);
    thread.setDaemon(true);
    thread.start();
    return future;
  }
}
