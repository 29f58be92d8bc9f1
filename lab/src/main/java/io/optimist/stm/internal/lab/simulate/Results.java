package io.optimist.stm.internal.lab.simulate;

import io.optimist.stm.internal.lab.simulate.experiment.Plan;
import io.optimist.stm.internal.lab.simulate.experiment.Point;
import io.optimist.stm.internal.lab.simulate.experiment.Simulation;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** The points of a plan, by policy. */
record Results(Plan plan, Map<String, Simulation.Points> byPolicy) {
  /** What a table or a chart shows. */
  enum Measure {
    THROUGHPUT("operations per millisecond", Point::throughput),
    ABORTS("aborts per 100 operations", Point::aborts),
    RESTARTS("unlogged attempts given up per 100 operations", Point::restarts),
    WAITS("percent of the cores' time spent waiting", Point::waits);

    final String unit;

    @SuppressWarnings("ImmutableEnumChecker") // An accessor has no state.
    private final ToDoubleFunction<Point> figure;

    Measure(String unit, ToDoubleFunction<Point> figure) {
      this.unit = unit;
      this.figure = figure;
    }

    double of(Point point) {
      return figure.applyAsDouble(point);
    }

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Says what was simulated. */
  String subject() {
    return String.format(
        Locale.ROOT,
        "%s with %,d of %,d keys, %,d operations a point, seed %d",
        plan.setClass().substring(plan.setClass().lastIndexOf('.') + 1),
        plan.size(),
        2 * plan.size(),
        plan.operations(),
        plan.seed());
  }

  String costModel() {
    String prices =
        plan.prices().entrySet().stream()
            .map(
                price ->
                    price.getKey().word()
                        + " "
                        + BigDecimal.valueOf(price.getValue()).stripTrailingZeros().toPlainString())
            .collect(Collectors.joining(", "));
    return "Prices in ns: " + prices + ". Quantum: " + plan.quantumPercent() + "% of an operation.";
  }

  /** Describes each run that gave a wrong answer. */
  List<String> faults() {
    List<String> faults = new ArrayList<>();
    byPolicy.forEach(
        (policy, points) ->
            points.list().stream()
                .filter(point -> point.fault() != null)
                .forEach(
                    point ->
                        faults.add(
                            String.format(
                                Locale.ROOT,
                                "WRONG under %s, %d cores, %d%% updates: %s",
                                policy,
                                point.threads(),
                                point.updates(),
                                point.fault()))));
    return faults;
  }
}
