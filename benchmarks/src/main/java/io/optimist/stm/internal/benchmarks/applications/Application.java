package io.optimist.stm.internal.benchmarks.applications;

import io.optimist.stm.internal.lab.workload.Worker;
import io.optimist.stm.internal.lab.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A workload for one worker, whose every step is a whole run of a program on the same input. The
 * results are kept until the round ends, so that checking them is not timed.
 *
 * @param <R> the result of one run
 */
abstract class Application<R> implements Workload {
  private final List<R> results = new ArrayList<>();

  abstract R run();

  abstract Optional<String> problemWith(R result);

  @Override
  public final Worker newWorker() {
    return () -> results.add(run());
  }

  @Override
  public final Optional<String> check() {
    Optional<String> problem =
        results.stream().flatMap(result -> problemWith(result).stream()).findFirst();
    results.clear();
    return problem;
  }
}
