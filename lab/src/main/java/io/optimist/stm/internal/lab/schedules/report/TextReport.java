package io.optimist.stm.internal.lab.schedules.report;

import io.optimist.stm.internal.lab.output.TextTable;
import io.optimist.stm.internal.lab.schedules.explore.Tally;
import io.optimist.stm.internal.lab.schedules.file.ScriptWriter;
import io.optimist.stm.internal.lab.schedules.model.Event;
import io.optimist.stm.internal.lab.schedules.model.History;
import io.optimist.stm.internal.lab.schedules.model.Run;
import io.optimist.stm.internal.lab.schedules.model.Scenario;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The findings for a terminal. */
public final class TextReport {
  private final StringBuilder text = new StringBuilder();

  private TextReport() {}

  public static String of(Findings findings) {
    TextReport report = new TextReport();
    report.line(Phrases.subject(findings));
    findings.named().forEach(report::named);
    if (!findings.named().isEmpty()) {
      report.table(0, TextTable.of(Phrases.outcomes(findings)));
    }
    findings.spaces().forEach(report::space);
    report.counterExamples(findings);
    return report.text.toString();
  }

  private void named(Findings.Named named) {
    line("\n" + named.name() + ": " + named.unprotected().history().scenario());
    timeline(named.unprotected().history());
    line("\n  " + Phrases.verdict(named.unprotected().verdict()));
    String fault = named.unprotected().verdict().fault();
    if (fault != null) {
      line("  It is " + fault + ".");
    }
    List<List<String>> rows = new ArrayList<>();
    named.byPolicy().forEach((policy, run) -> rows.add(List.of(policy, Phrases.explanation(run))));
    table(2, TextTable.of(rows));
  }

  private void space(Findings.Space space) {
    line("\n" + space.bounds());
    line("  " + Phrases.census(space.unprotected()));
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of("policy", "correct accepted", "share", "not serializable", "incorrect accepted"));
    space
        .rows()
        .forEach(
            (policy, tally) ->
                rows.add(
                    List.of(
                        policy,
                        Phrases.number(tally.correct()),
                        Phrases.percent(space.share(tally.correct())),
                        Phrases.number(tally.notSerializable()),
                        Phrases.number(tally.incorrect()))));
    table(2, TextTable.of(rows).alignRight(1, rows.get(0).size()));
    line("\n  " + Phrases.COSTS);
    table(2, TextTable.of(Phrases.costs(space)));
    List<List<String>> misses = new ArrayList<>();
    space.byPolicy().forEach((policy, tally) -> addMisses(policy, tally, misses));
    if (!misses.isEmpty()) {
      line("\n  Correct schedules rejected (--html draws the smallest of each kind):");
      table(2, TextTable.of(misses));
    }
  }

  private static void addMisses(String policy, Tally tally, List<List<String>> rows) {
    String label = policy;
    for (Tally.Miss miss : tally.misses()) {
      rows.add(
          List.of(label, Phrases.miss(miss), "as in " + miss.smallest().schedule().scenario()));
      label = "";
    }
  }

  /** Prints one for each policy that has any, from the first space that gave one. */
  private void counterExamples(Findings findings) {
    Set<String> shown = new HashSet<>();
    for (Findings.Space space : findings.spaces()) {
      for (Map.Entry<String, Tally> row : space.rows().entrySet()) {
        Run.Accepted example = row.getValue().counterExample();
        if (example != null && shown.add(row.getKey())) {
          line("\nCounter-example for " + row.getKey() + ": " + example.history().scenario());
          timeline(example.history());
          line("\n  It is " + example.verdict().fault() + ".");
          if (findings.policies().contains(row.getKey())) {
            line(
                "  To replay it"
                    + (findings.split() ? " with --split" : "")
                    + ", save this as a file:\n");
            text.append(ScriptWriter.write(example.schedule()).indent(4));
          }
        }
      }
    }
  }

  private void timeline(History history) {
    Scenario scenario = history.scenario();
    List<List<String>> rows = new ArrayList<>();
    rows.add(Phrases.row("step", IntStream.range(0, scenario.size()).mapToObj(scenario::label)));
    for (Event event : history.events()) {
      Stream<String> cells =
          IntStream.range(0, scenario.size())
              .mapToObj(i -> i == event.operation() ? event.toString() : "");
      rows.add(Phrases.row(String.format(Locale.ROOT, "%4d", rows.size()), cells));
    }
    table(2, TextTable.of(rows));
  }

  private void table(int indent, TextTable table) {
    text.append('\n').append(table.toString().indent(indent));
  }

  private void line(String line) {
    text.append(line).append('\n');
  }
}
