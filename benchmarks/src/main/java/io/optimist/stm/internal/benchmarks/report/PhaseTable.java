package io.optimist.stm.internal.benchmarks.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** How the default split its time between the phases, by workload and thread count. */
final class PhaseTable {
  private PhaseTable() {}

  /** Returns the table, if any score has phases. */
  static Optional<Table> of(List<Score> scores) {
    List<Score> phased =
        scores.stream().filter(score -> !Double.isNaN(score.fastPercent())).toList();
    if (phased.isEmpty()) {
      return Optional.empty();
    }
    List<Integer> counts = Score.threadCounts(phased);
    List<String> header = new ArrayList<>(List.of("threads"));
    counts.forEach(count -> header.add(count.toString()));
    Table table = new Table("The default's time in the fast phase; the rest is tracked", header);
    for (List<Score> row : Score.groupBy(phased, score -> score.point().setting())) {
      List<String> cells = new ArrayList<>(List.of(row.get(0).point().setting()));
      counts.forEach(count -> cells.add(share(row, count)));
      table.add(cells);
    }
    return Optional.of(table);
  }

  private static String share(List<Score> row, int threads) {
    return row.stream()
        .filter(score -> score.threads() == threads)
        .map(score -> String.format(Locale.ROOT, "%.0f%%", score.fastPercent()))
        .findFirst()
        .orElse("-");
  }
}
