package io.optimist.stm.internal.lab.simulate.experiment;

import io.optimist.stm.internal.lab.schedules.ChildJvm;
import io.optimist.stm.internal.lab.schedules.model.Operation;
import io.optimist.stm.internal.lab.schedules.model.Refusal;
import io.optimist.stm.internal.lab.schedules.step.Subject;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/** Times the same workload on real threads, with no probe and no observer. */
public record RealRuns(Plan plan, List<Integer> threads) implements ChildJvm.Task<RealRuns.Speeds> {
  private static final int SLICE_MILLIS = 100;
  private static final int WARM_UP_SLICES = 7;
  private static final int BATCH = 64;
  private static final int SLICES = 5;
  private static final int PATIENCE_SECONDS = 10;

  /** Operations per millisecond, by the number of threads. */
  public record Speeds(Map<Integer, Double> byThreads) implements Serializable {}

  @Override
  public Speeds run() throws InterruptedException {
    Subject subject = new Subject(plan.setClass());
    Map<Integer, Double> speeds = new TreeMap<>();
    for (int count : threads) {
      speeds.put(count, time(new Mix(subject, plan, plan.checkedUpdates()), count));
    }
    return new Speeds(speeds);
  }

  /** Returns the speed of the best slice, as the one that other programs disturbed least. */
  private double time(Mix mix, int count) throws InterruptedException {
    int[] balances = new int[mix.keys()];
    mix.filling().forEach(operation -> balances[operation.key()] += mix.apply(operation) ? 1 : 0);
    LongAdder done = new LongAdder();
    AtomicBoolean stop = new AtomicBoolean();
    ExecutorService pool = Executors.newFixedThreadPool(count);
    List<Future<int[]>> workers = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int number = i;
      workers.add(pool.submit(() -> work(mix, number, done, stop)));
    }
    Thread.sleep(WARM_UP_SLICES * SLICE_MILLIS);
    double best = 0;
    for (int slice = 0; slice < SLICES; slice++) {
      long start = System.nanoTime();
      long before = done.sum();
      Thread.sleep(SLICE_MILLIS);
      best = Math.max(best, (done.sum() - before) * 1e6 / (System.nanoTime() - start));
    }
    stop.set(true);
    pool.shutdown();
    for (Future<int[]> worker : workers) {
      int[] changes = changesOf(worker);
      Arrays.setAll(balances, key -> balances[key] + changes[key]);
    }
    for (Operation lookUp : mix.lookUps()) {
      if (balances[lookUp.key()] != (mix.apply(lookUp) ? 1 : 0)) {
        throw new Refusal(
            "%s lost an update of key %d on %d real threads", plan.setClass(), lookUp.key(), count);
      }
    }
    return best;
  }

  /** Returns, for each key, the thread's successful inserts less its successful removes. */
  private static int[] work(Mix mix, int number, LongAdder done, AtomicBoolean stop) {
    int[] changes = new int[mix.keys()];
    Supplier<Operation> operations = mix.forThread(number);
    while (!stop.get()) {
      for (int i = 0; i < BATCH; i++) {
        Operation operation = operations.get();
        if (mix.apply(operation) && operation.type() != Operation.Type.CONTAINS) {
          changes[operation.key()] += operation.type() == Operation.Type.INSERT ? 1 : -1;
        }
      }
      done.add(BATCH);
    }
    return changes;
  }

  private static int[] changesOf(Future<int[]> worker) throws InterruptedException {
    try {
      return worker.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Refusal refusal ? refusal : new IllegalStateException(e);
    } catch (TimeoutException e) {
      throw new Refusal("an operation on real threads has not returned for %d s", PATIENCE_SECONDS);
    }
  }
}
