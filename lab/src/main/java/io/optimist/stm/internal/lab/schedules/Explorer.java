package io.optimist.stm.internal.lab.schedules;

import io.optimist.stm.internal.lab.output.ProgressLines;
import io.optimist.stm.internal.lab.schedules.explore.Bounds;
import io.optimist.stm.internal.lab.schedules.explore.Enumerate;
import io.optimist.stm.internal.lab.schedules.explore.Job;
import io.optimist.stm.internal.lab.schedules.explore.Replay;
import io.optimist.stm.internal.lab.schedules.explore.Resolve;
import io.optimist.stm.internal.lab.schedules.explore.Survey;
import io.optimist.stm.internal.lab.schedules.model.Run;
import io.optimist.stm.internal.lab.schedules.model.Script;
import io.optimist.stm.internal.lab.schedules.report.Findings;
import io.optimist.stm.internal.lab.schedules.step.UnprotectedPolicy;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Runs the unprotected set first, to learn which schedules exist and which are correct, and then
 * gives those schedules to each policy.
 */
final class Explorer {
  private final Fork fork;
  private final List<String> policies;
  private final PrintWriter progress;

  Explorer(Fork fork, List<String> policies, PrintWriter progress) {
    this.fork = fork;
    this.policies = policies;
    this.progress = progress;
  }

  List<Findings.Named> replay(List<Script> scripts) throws IOException, InterruptedException {
    Replay.Runs plain = fork.run(UnprotectedPolicy.NAME, new Resolve(scripts), Replay.Runs.class);
    Replay replay = new Replay(plain.list().stream().map(Run::schedule).toList());
    Map<String, Replay.Runs> results = underEachPolicy(replay, Replay.Runs.class, policy -> {});
    List<Findings.Named> named = new ArrayList<>();
    for (int i = 0; i < scripts.size(); i++) {
      named.add(
          new Findings.Named(
              scripts.get(i).name(),
              (Run.Accepted) plain.list().get(i),
              column(results, Replay.Runs::list, i)));
    }
    return named;
  }

  List<Findings.Space> explore(List<Bounds> spaces) throws IOException, InterruptedException {
    ProgressLines lines = new ProgressLines(progress, policies.size() + 1);
    lines.step("finding the schedules");
    Enumerate.Found found =
        fork.run(UnprotectedPolicy.NAME, new Enumerate(spaces), Enumerate.Found.class);
    Map<String, Survey.Tallies> results =
        underEachPolicy(new Survey(found.corpora()), Survey.Tallies.class, lines::step);
    List<Findings.Space> explored = new ArrayList<>();
    for (int i = 0; i < spaces.size(); i++) {
      explored.add(
          new Findings.Space(
              spaces.get(i), found.tallies().get(i), column(results, Survey.Tallies::list, i)));
    }
    return explored;
  }

  private <R extends Serializable> Map<String, R> underEachPolicy(
      Job<R> job, Class<R> resultType, Consumer<String> onStart)
      throws IOException, InterruptedException {
    return ChildJvm.underEach(
        policies,
        policy -> {
          onStart.accept(policy);
          return fork.run(policy, job, resultType);
        });
  }

  /** Returns each policy's result for one schedule or space. */
  private static <R, T> Map<String, T> column(
      Map<String, R> results, Function<R, List<T>> parts, int index) {
    Map<String, T> column = new LinkedHashMap<>();
    results.forEach((policy, result) -> column.put(policy, parts.apply(result).get(index)));
    return column;
  }
}
