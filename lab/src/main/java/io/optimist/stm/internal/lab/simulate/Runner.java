package io.optimist.stm.internal.lab.simulate;

import static java.util.Objects.requireNonNull;

import io.optimist.stm.internal.lab.launch.Jvm;
import io.optimist.stm.internal.lab.output.ProgressLines;
import io.optimist.stm.internal.lab.schedules.ChildJvm;
import io.optimist.stm.internal.lab.simulate.experiment.Plan;
import io.optimist.stm.internal.lab.simulate.experiment.RealRuns;
import io.optimist.stm.internal.lab.simulate.experiment.Simulation;
import io.optimist.stm.internal.lab.simulate.machine.Machine;
import io.optimist.stm.internal.lab.simulate.probe.ProbedRuntime;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Starts a JVM for each policy. */
final class Runner {
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private final Plan plan;
  private final List<String> classPath;
  private final PrintWriter err;

  Runner(Plan plan, List<String> classPath, PrintWriter err) {
    this.plan = plan;
    this.classPath = classPath;
    this.err = err;
  }

  /** A simulation keeps one real core busy, so as many run at once as there are cores. */
  Map<String, Simulation.Points> simulate(List<String> policies)
      throws IOException, InterruptedException {
    ProbedRuntime runtime = ProbedRuntime.of(Jvm.agentJar());
    List<String> options = new ArrayList<>(Machine.JVM_OPTIONS);
    options.add("-Xbootclasspath/a:" + runtime.folder());
    Simulation simulation = new Simulation(plan, runtime.fields());
    ProgressLines progress = new ProgressLines(err, policies.size());
    // The pessimistic policies come last, and take longest.
    List<String> lastFirst = new ArrayList<>(policies);
    Collections.reverse(lastFirst);
    Map<String, Simulation.Points> found =
        ChildJvm.underEach(
            lastFirst,
            policy -> {
              progress.step("simulating " + policy);
              return ChildJvm.run(policy, options, classPath, simulation, Simulation.Points.class);
            });
    Map<String, Simulation.Points> inOrder = new LinkedHashMap<>();
    policies.forEach(policy -> inOrder.put(policy, requireNonNull(found.get(policy))));
    return inOrder;
  }

  /** Runs one JVM at a time, on those of 1 and 2 threads that the plan has and the host can run. */
  Map<String, RealRuns.Speeds> runForReal(List<String> policies)
      throws IOException, InterruptedException {
    RealRuns runs =
        new RealRuns(
            plan, plan.threads().stream().filter(count -> count <= Math.min(2, CORES)).toList());
    ProgressLines progress = new ProgressLines(err, policies.size());
    Map<String, RealRuns.Speeds> speeds = new LinkedHashMap<>();
    for (String policy : policies) {
      progress.step("real threads under " + policy);
      speeds.put(policy, ChildJvm.run(policy, List.of(), classPath, runs, RealRuns.Speeds.class));
    }
    return speeds;
  }
}
