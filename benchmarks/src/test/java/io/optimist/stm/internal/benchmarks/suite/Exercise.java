package io.optimist.stm.internal.benchmarks.suite;

import io.optimist.stm.internal.lab.launch.PolicyNames;
import io.optimist.stm.internal.lab.workload.Worker;
import io.optimist.stm.internal.lab.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** Drives cases without JMH: small, so that threads collide, and for a fixed number of steps. */
public final class Exercise {
  private static final int SIZE = 24;
  private static final int STEPS = 1_500;

  private Exercise() {}

  /** Runs the named contenders on each workload, and prints a line for each that is right. */
  public static void main(String[] contenders) throws Exception {
    for (Case point : cases().stream().filter(Exercise::needsAgent).toList()) {
      if (List.of(contenders).contains(point.contender().name())) {
        System.out.println(point + ": " + run(point).orElse("right"));
      }
    }
    System.out.println(PolicyNames.inUse().orElse("no transaction"));
  }

  static boolean needsAgent(Case point) {
    return point.contender().needsAgent();
  }

  static List<Case> cases() {
    List<Case> cases = new ArrayList<>();
    for (Scenario scenario : Scenarios.ALL) {
      for (Contender contender : scenario.contenders()) {
        int threads = contender.kind() == Contender.Kind.UNPROTECTED ? 1 : 2;
        int updates = scenario.mixed() ? 70 : 100;
        int total = threads * scenario.threadsPerWorker();
        cases.add(new Case(scenario, contender, SIZE, updates, total, false));
      }
    }
    return cases;
  }

  static Optional<String> run(Case point) throws Exception {
    int steps =
        switch (point.scenario().family()) {
          case SHARED -> STEPS;
          case APART, EVERYDAY -> STEPS / 15;
          case APPLICATION -> 2;
        };
    return run(point.contender().factory().apply(point), point.workers(), steps);
  }

  /** Runs two rounds, and returns the first problem that the workload finds. */
  public static Optional<String> run(Workload workload, int workers) throws Exception {
    return run(workload, workers, STEPS);
  }

  private static Optional<String> run(Workload workload, int workers, int steps) throws Exception {
    Optional<String> problem = round(workload, workers, steps);
    return problem.isPresent() ? problem : round(workload, workers, steps);
  }

  private static Optional<String> round(Workload workload, int workers, int steps)
      throws Exception {
    workload.beginRound();
    List<FutureTask<Void>> tasks = new ArrayList<>();
    for (int index = 0; index < workers; index++) {
      Worker worker = workload.newWorker();
      var task = new FutureTask<Void>(() -> repeat(worker, steps), null);
      tasks.add(task);
      Thread thread = new Thread(task);
      thread.setDaemon(true);
      thread.start();
    }
    for (FutureTask<Void> task : tasks) {
      task.get(1, TimeUnit.MINUTES);
    }
    return workload.check();
  }

  private static void repeat(Worker worker, int steps) {
    for (int count = 0; count < steps; count++) {
      worker.step();
    }
  }
}
