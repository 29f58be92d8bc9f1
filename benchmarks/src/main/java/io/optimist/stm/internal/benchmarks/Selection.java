package io.optimist.stm.internal.benchmarks;

import io.optimist.stm.internal.benchmarks.suite.Case;
import io.optimist.stm.internal.benchmarks.suite.Contender;
import io.optimist.stm.internal.benchmarks.suite.Mode;
import io.optimist.stm.internal.benchmarks.suite.Plan;
import io.optimist.stm.internal.benchmarks.suite.Scenario;
import io.optimist.stm.internal.benchmarks.suite.Scenarios;
import io.optimist.stm.internal.lab.launch.Commands;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The options that say what to measure. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class Selection {
  static final String MEMORY = "memory";
  static final String START_UP = "startup";

  private static final int MAX_THREADS = 256;
  private static final int MAX_SIZE = 1_000_000;

  @Spec(Spec.Target.MIXEE)
  CommandSpec spec;

  @Parameters(paramLabel = "WORKLOAD", description = "Any of those below. Default: all.")
  List<String> workloads = new ArrayList<>();

  @Option(
      names = "--full",
      description = "Measure every contender, at all thread counts and sizes, for longer.")
  boolean full;

  @Option(
      names = "--page",
      description =
          "Measure what docs/performance.md shows, and also write page.md and its charts.")
  boolean page;

  @Option(
      names = {"-c", "--contenders"},
      split = ",",
      paramLabel = "NAME",
      description = "Measure these contenders. 'default' is @Atomic with no policy named.")
  List<String> contenders = new ArrayList<>();

  @Option(
      names = {"-t", "--threads"},
      split = ",",
      paramLabel = "N",
      description = "Measure at these thread counts.")
  List<Integer> threads = new ArrayList<>();

  @Option(
      names = {"-u", "--updates"},
      split = ",",
      paramLabel = "PERCENT",
      description = "Measure at these shares of updates, where a workload also has queries.")
  List<Integer> updates = new ArrayList<>();

  @Option(
      names = {"-s", "--sizes"},
      split = ",",
      paramLabel = "N",
      description =
          "Measure with this many keys, accounts, slots, offers, objects, wires or points.")
  List<Integer> sizes = new ArrayList<>();

  @Option(names = "--after-gc", description = "Run a full collection before each iteration.")
  boolean afterGc;

  /** Returns whether the memory or the start-up measurement is wanted. */
  boolean includes(String footprint) {
    return workloads.isEmpty() ? contenders.isEmpty() && !page : workloads.contains(footprint);
  }

  /** Returns the mode, or refuses the options. */
  Mode mode() {
    if (full && page) {
      throw new ParameterException(spec.commandLine(), "give --full or --page, not both");
    }
    return full ? Mode.FULL : page ? Mode.PAGE : Mode.QUICK;
  }

  /** Returns the cases, or refuses the options. */
  List<Case> cases() {
    checkNames(
        "workload",
        workloads,
        Stream.concat(Scenarios.ALL.stream().map(Scenario::name), Stream.of(MEMORY, START_UP)));
    threads.forEach(count -> Commands.checkRange(spec, "--threads", count, 1, MAX_THREADS));
    updates.forEach(share -> Commands.checkRange(spec, "--updates", share, 0, 100));
    sizes.forEach(size -> Commands.checkRange(spec, "--sizes", size, 1, MAX_SIZE));

    List<Scenario> chosen =
        Scenarios.ALL.stream()
            .filter(scenario -> workloads.isEmpty() || workloads.contains(scenario.name()))
            .toList();
    if (chosen.isEmpty()) {
      return List.of();
    }
    checkNames(
        "contender",
        contenders,
        chosen.stream().flatMap(scenario -> scenario.contenders().stream()).map(Contender::name));
    Plan plan = new Plan(mode(), contenders, sizes, updates, threads, afterGc);
    List<Case> cases =
        chosen.stream().flatMap(scenario -> plan.casesOf(scenario).stream()).toList();
    if (cases.isEmpty()) {
      throw new ParameterException(
          spec.commandLine(),
          "nothing to measure: unprotected code needs 1 thread, and the buffer an even number"
              + (page ? "; --page leaves some workloads out" : ""));
    }
    return cases;
  }

  private void checkNames(String what, List<String> given, Stream<String> valid) {
    List<String> names = valid.distinct().toList();
    for (String name : given) {
      if (!names.contains(name)) {
        throw new ParameterException(
            spec.commandLine(),
            "unknown " + what + " '" + name + "'; choose from " + String.join(", ", names));
      }
    }
  }
}
