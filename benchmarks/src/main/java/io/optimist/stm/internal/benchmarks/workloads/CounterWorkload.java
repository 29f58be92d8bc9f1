package io.optimist.stm.internal.benchmarks.workloads;

import io.optimist.stm.internal.lab.workload.Dice;
import io.optimist.stm.internal.lab.workload.PaddedLong;
import io.optimist.stm.internal.lab.workload.Worker;
import java.util.Optional;

/** Nothing but increments of one counter, so that any two overlapping operations conflict. */
public final class CounterWorkload extends TalliedWorkload {
  private final Counter counter;

  /** Takes a counter at zero. */
  public CounterWorkload(Counter counter) {
    this.counter = counter;
  }

  @Override
  protected Worker newWorker(Dice dice, PaddedLong increments) {
    return () -> {
      increments.add(1);
      return counter.add(1);
    };
  }

  @Override
  public Optional<String> check() {
    return expect("the count", total(), counter.get());
  }
}
