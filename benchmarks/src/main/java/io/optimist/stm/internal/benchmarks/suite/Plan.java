package io.optimist.stm.internal.benchmarks.suite;

import io.optimist.stm.internal.benchmarks.suite.Contender.Kind;
import io.optimist.stm.internal.lab.launch.PolicyNames;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Chooses the cases to measure: those of a mode, with any dimension that is not empty here put in
 * place of the mode's own.
 */
public record Plan(
    Mode mode,
    List<String> contenders,
    List<Integer> sizes,
    List<Integer> updates,
    List<Integer> threads,
    boolean afterGc) {

  private static final Predicate<Contender> DEFAULT_AND_MONITOR =
      named(PolicyNames.DEFAULT, ScenarioBuilder.SYNCHRONIZED);
  private static final List<String> SHARED_ON_THE_PAGE =
      List.of("treemap", "hashmap", "transfers", "audits", "counter", "reservations", "cache");
  private static final List<Integer> PAPER_UPDATES = List.of(0, 5, 10, 20, 100);

  /** Every combination of its parts is a case. */
  private record Sweep(
      Predicate<Contender> who,
      List<Integer> sizes,
      List<Integer> updates,
      List<Integer> threads,
      boolean afterGc) {}

  /** Returns the cases of one workload. */
  public List<Case> casesOf(Scenario scenario) {
    List<Sweep> sweeps =
        switch (mode) {
          case QUICK -> quickSweeps(scenario);
          case PAGE -> pageSweeps(scenario);
          case FULL -> fullSweeps(scenario);
        };
    return sweeps.stream()
        .flatMap(sweep -> expand(scenario, sweep))
        .filter(Case::canRun)
        .distinct()
        .toList();
  }

  private static List<Sweep> quickSweeps(Scenario scenario) {
    if (scenario.family() != Family.SHARED || scenario.equals(Scenarios.CACHE)) {
      return List.of(besideTheMonitor(scenario));
    }
    Predicate<Contender> byDefault = named(PolicyNames.DEFAULT, "progressive");
    Predicate<Contender> optimistic = byDefault.or(named("elastic", "relaxed"));
    Predicate<Contender> rivals =
        contender ->
            contender.kind() != Kind.POLICY
                && !contender.name().equals(ScenarioBuilder.READ_WRITE_LOCK);
    if (scenario.equals(Scenarios.LIST)) {
      return List.of(
          usual(scenario, optimistic.or(contender -> contender.kind() == Kind.UNPROTECTED), 1),
          usual(scenario, contender -> true, 2),
          usual(scenario, optimistic, 64));
    }
    if (scenario.equals(Scenarios.TRANSFERS)) {
      return List.of(usual(scenario, byDefault.or(rivals), 2), usual(scenario, byDefault, 64));
    }
    // Where nothing is relaxed, the optimistic policies all do the same.
    Predicate<Contender> policies = scenario.equals(Scenarios.SKIP_LIST) ? optimistic : byDefault;
    return List.of(usual(scenario, policies.or(rivals), 2));
  }

  private static List<Sweep> pageSweeps(Scenario scenario) {
    if (scenario.equals(Scenarios.LIST)) {
      return List.of(usual(scenario, contender -> true, 1, 2));
    }
    if (scenario.family() != Family.SHARED) {
      return List.of(besideTheMonitor(scenario));
    }
    List<Sweep> sweeps = new ArrayList<>();
    if (SHARED_ON_THE_PAGE.contains(scenario.name())) {
      sweeps.add(usual(scenario, named("lock"), 1));
      sweeps.add(besideTheMonitor(scenario));
    }
    if (scenario.equals(Scenarios.TRANSFERS)) {
      sweeps.add(usual(scenario, DEFAULT_AND_MONITOR, 64));
    }
    return sweeps;
  }

  /** The default and {@code synchronized} on 1 and 2 threads, and an application's baseline. */
  private static Sweep besideTheMonitor(Scenario scenario) {
    return usual(scenario, DEFAULT_AND_MONITOR.or(named(ScenarioBuilder.SEQUENTIAL)), 1, 2);
  }

  private static Predicate<Contender> named(String... names) {
    return contender -> List.of(names).contains(contender.name());
  }

  private static Sweep usual(Scenario scenario, Predicate<Contender> who, Integer... threads) {
    return new Sweep(
        who, List.of(scenario.size()), List.of(scenario.updates()), List.of(threads), false);
  }

  private static List<Sweep> fullSweeps(Scenario scenario) {
    Predicate<Contender> all = contender -> true;
    List<Integer> size = List.of(scenario.size());
    List<Integer> updates = List.of(scenario.updates());
    return List.of(
        scenario.equals(Scenarios.LIST)
            ? new Sweep(all, size, PAPER_UPDATES, List.of(1, 2, 4, 8, 16, 32, 64), false)
            : new Sweep(all, size, updates, List.of(1, 2, 8, 64), false),
        new Sweep(all, scenario.otherSizes(), updates, List.of(2), false),
        new Sweep(all, size, updates, List.of(2), true));
  }

  private Stream<Case> expand(Scenario scenario, Sweep sweep) {
    Predicate<Contender> who =
        contenders.isEmpty() ? sweep.who() : contender -> contenders.contains(contender.name());
    boolean sized = !scenario.otherSizes().isEmpty();
    List<Case> cases = new ArrayList<>();
    for (int size : sized ? chosenOr(sizes, sweep.sizes()) : sweep.sizes()) {
      for (int share : scenario.mixed() ? chosenOr(updates, sweep.updates()) : sweep.updates()) {
        for (int count : chosenOr(threads, sweep.threads())) {
          for (Contender contender : scenario.contenders().stream().filter(who).toList()) {
            cases.add(
                new Case(scenario, contender, size, share, count, afterGc || sweep.afterGc()));
          }
        }
      }
    }
    return cases.stream();
  }

  private static List<Integer> chosenOr(List<Integer> chosen, List<Integer> usual) {
    return chosen.isEmpty() ? usual : chosen;
  }
}
