package io.optimist.stm.internal.agent.report;

import io.optimist.stm.internal.runtime.admission.Phases;
import io.optimist.stm.internal.runtime.fast.FastCounts;
import io.optimist.stm.internal.runtime.search.SearchStrategy;
import io.optimist.stm.internal.runtime.setup.FastPath;
import io.optimist.stm.internal.runtime.setup.Setup;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Lays the report out: a table of counts, and under it the reasons behind each row. */
final class ReportText {
  private static final int MOST_PER_LIST = 5;

  private final StringBuilder text = new StringBuilder();

  private ReportText() {}

  static String of(String policy, List<MethodCounts> rows, boolean incomplete) {
    ReportText out = new ReportText();
    out.line("Optimist STM report, policy " + policy);
    if (rows.isEmpty()) {
      out.line("No transaction has run.");
      return out.text.toString();
    }
    out.table(rows);
    if (Setup.FAST_PATH == FastPath.ADAPTIVE) {
      out.phases(rows);
    }
    if (!SearchStrategy.CURRENT.relaxes()) {
      out.line("Nothing ran relaxed: the policy " + policy + " relaxes nothing.");
    }
    if (incomplete) {
      out.line("Some counts were lost when memory or a stack ran out.");
    }
    rows.forEach(out::details);
    return out.text.toString();
  }

  private void table(List<MethodCounts> rows) {
    List<List<String>> cells = new ArrayList<>();
    cells.add(
        List.of(
            "attempts",
            "commits",
            "aborts",
            "relaxed",
            "irrevocable",
            "waits",
            "exceptions",
            "method"));
    for (MethodCounts row : rows) {
      cells.add(
          List.of(
              number(row.attempts()),
              number(row.commits()),
              number(row.aborts()),
              number(row.relaxed()),
              number(row.irrevocable()),
              number(row.waits()),
              number(row.exceptions()),
              row.method()));
    }
    int[] widths = new int[cells.get(0).size() - 1];
    for (List<String> row : cells) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    line("");
    for (List<String> row : cells) {
      for (int i = 0; i < widths.length; i++) {
        text.append(padded(row.get(i), widths[i])).append("  ");
      }
      line(row.get(widths.length));
    }
  }

  private void phases(List<MethodCounts> rows) {
    long commits = rows.stream().mapToLong(MethodCounts::commits).sum();
    line(
        String.format(
            Locale.ROOT,
            "The fast phase had %.0f%% of the time and %.0f%% of the commits. Only the tracked phase has aborts.",
            100.0 * Phases.fastNanos() / Phases.totalNanos(),
            100.0 * FastCounts.commits() / Math.max(1, commits)));
  }

  private void details(MethodCounts row) {
    Map<String, Long> notRelaxed = SearchStrategy.CURRENT.relaxes() ? row.notRelaxed() : Map.of();
    if (row.aborts() == 0
        && row.irrevocable() == 0
        && row.exceptions() == 0
        && row.exposedNodes().isEmpty()
        && notRelaxed.isEmpty()) {
      return;
    }
    line("");
    line(row.method());
    int width = number(row.attempts()).length();
    list("aborted     ", row.abortsByCause(), width);
    list("contended   ", row.contendedLines(), width);
    list("irrevocable ", row.irrevocableCalls(), width);
    list("not relaxed ", notRelaxed, width);
    list("exposed     ", row.exposedNodes(), width);
    list("threw       ", row.exceptionsByClass(), width);
  }

  private void list(String heading, Map<String, Long> counts, int width) {
    counts.entrySet().stream()
        .limit(MOST_PER_LIST)
        .forEachOrdered(
            entry ->
                line(
                    "  "
                        + heading
                        + padded(number(entry.getValue()), width)
                        + "  "
                        + entry.getKey()));
    if (counts.size() > MOST_PER_LIST) {
      line(
          "  "
              + heading
              + " ".repeat(width)
              + "  and "
              + (counts.size() - MOST_PER_LIST)
              + " more");
    }
  }

  private void line(String line) {
    text.append(line).append(System.lineSeparator());
  }

  private static String padded(String cell, int width) {
    return " ".repeat(Math.max(0, width - cell.length())) + cell;
  }

  private static String number(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }
}
