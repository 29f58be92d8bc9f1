package io.optimist.stm.internal.lab.simulate;

import static java.util.Objects.requireNonNull;

import io.optimist.stm.internal.lab.output.TextTable;
import io.optimist.stm.internal.lab.simulate.experiment.Plan;
import io.optimist.stm.internal.lab.simulate.experiment.Point;
import io.optimist.stm.internal.lab.simulate.experiment.RealRuns;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The tables of a simulation. */
final class TextReport {
  private static final int WORDS_SHOWN = 4;
  private static final double LEAST_PERCENT_SHOWN = 0.05;

  private TextReport() {}

  static String of(Results results) {
    StringBuilder text = new StringBuilder("SIMULATION on virtual cores, not a measurement: ");
    text.append(results.subject()).append(".\n").append(results.costModel()).append('\n');
    for (Results.Measure measure : Results.Measure.values()) {
      text.append("\nSimulated ")
          .append(measure.word())
          .append(": ")
          .append(measure.unit)
          .append(", by cores\n");
      text.append(table(results, measure));
    }
    text.append('\n').append(wordsTitle(results)).append('\n').append(words(results)).append('\n');
    return text.append(String.join("\n", verdict(results))).append('\n').toString();
  }

  static TextTable table(Results results, Results.Measure measure) {
    Plan plan = results.plan();
    List<String> header = new ArrayList<>(List.of("updates", "policy"));
    plan.threads().forEach(count -> header.add(count.toString()));
    TextTable table = new TextTable(header).alignRight(2, header.size());
    String format = measure == Results.Measure.THROUGHPUT ? "%,.0f" : "%.1f";
    for (int updates : plan.updates()) {
      results
          .byPolicy()
          .forEach(
              (policy, points) -> {
                List<String> row = new ArrayList<>(List.of(updates + "%", policy));
                plan.threads()
                    .forEach(
                        count -> row.add(format(format, measure.of(points.at(count, updates)))));
                table.add(row);
              });
    }
    return table;
  }

  static String wordsTitle(Results results) {
    return "Simulated cost of shared words: percent of the cores' time, on "
        + Collections.max(results.plan().threads())
        + " cores";
  }

  static TextTable words(Results results) {
    int cores = Collections.max(results.plan().threads());
    TextTable table = new TextTable(List.of("updates", "policy", "the words that cost most"));
    for (int updates : results.plan().updates()) {
      results
          .byPolicy()
          .forEach(
              (policy, points) ->
                  table.add(List.of(updates + "%", policy, costliest(points.at(cores, updates)))));
    }
    return table;
  }

  static List<String> verdict(Results results) {
    List<String> faults = results.faults();
    return faults.isEmpty()
        ? List.of("The answers of every run were checked, and none was wrong.")
        : faults;
  }

  /** Sets the simulated throughput beside the real one. */
  static String ofCheck(Results results, Map<String, RealRuns.Speeds> real) {
    int updates = results.plan().checkedUpdates();
    TextTable table =
        new TextTable(List.of("policy", "threads", "real", "simulated", "error")).alignRight(1, 5);
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    real.forEach(
        (policy, speeds) ->
            speeds
                .byThreads()
                .forEach(
                    (threads, speed) -> {
                      double simulated =
                          requireNonNull(results.byPolicy().get(policy))
                              .at(threads, updates)
                              .throughput();
                      double error = 100 * (simulated / speed - 1);
                      errors.accept(Math.abs(error));
                      table.add(
                          List.of(
                              policy,
                              threads.toString(),
                              format("%,.0f", speed),
                              format("%,.0f", simulated),
                              format("%+.0f%%", error)));
                    }));
    return "\nThe simulation beside real runs on this machine: operations per millisecond, "
        + updates
        + "% updates\n"
        + table
        + format(
            "The model's error is %.0f%% on average, and %.0f%% at most. A busy machine adds to it.\n",
            errors.getAverage(), errors.getMax());
  }

  private static String costliest(Point point) {
    String words =
        point.words().entrySet().stream()
            .filter(word -> word.getValue() >= LEAST_PERCENT_SHOWN)
            .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
            .limit(WORDS_SHOWN)
            .map(word -> format("%s %.1f", word.getKey(), word.getValue()))
            .collect(Collectors.joining(", "));
    return words.isEmpty() ? "none" : words;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  private static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
