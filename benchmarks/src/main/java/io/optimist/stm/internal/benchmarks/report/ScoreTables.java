package io.optimist.stm.internal.benchmarks.report;

import io.optimist.stm.internal.benchmarks.suite.Contender.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Lays out a table of throughputs per setting, then one of ratios. */
public final class ScoreTables {
  private static final String NONE = "-";
  private static final List<Kind> RIVALS =
      List.of(Kind.HAND_WRITTEN, Kind.LOCK, Kind.PEER, Kind.UNPROTECTED);

  private ScoreTables() {}

  /** Returns the tables in Markdown, or nothing for no scores. */
  public static String format(List<Score> scores, int cores) {
    if (scores.isEmpty()) {
      return "";
    }
    StringBuilder text =
        new StringBuilder(
            """
            Operations per millisecond: the mean of the iterations, and their standard deviation.
            A star marks more threads than there are cores.

            """);
    Table ratios =
        new Table(
            "Each policy over the best rival of each kind",
            List.of("case", "hand-written", "one lock", "other STM", "unprotected"));
    boolean anyRatio = false;
    for (List<Score> setting : Score.groupBy(scores, score -> score.point().setting())) {
      text.append(throughputs(setting, cores));
      for (Score score : setting) {
        List<String> cells = new ArrayList<>();
        RIVALS.forEach(kind -> cells.add(ratio(score, kind, setting)));
        if (!cells.stream().allMatch(NONE::equals)) {
          cells.add(0, score.point() + star(score.threads(), cores));
          ratios.add(cells);
          anyRatio = true;
        }
      }
    }
    text.append(anyRatio ? ratios : "");
    Comparisons.of(scores).forEach(comparison -> text.append(comparison.table()));
    PhaseTable.of(scores).ifPresent(text::append);
    return text.toString();
  }

  private static Table throughputs(List<Score> setting, int cores) {
    List<Integer> counts = Score.threadCounts(setting);
    List<String> header = new ArrayList<>(List.of("threads"));
    counts.forEach(count -> header.add(count + star(count, cores)));
    Table table = new Table(setting.get(0).point().setting(), header);
    for (List<Score> row : Score.groupBy(setting, Score::contender)) {
      List<String> cells = new ArrayList<>(List.of(row.get(0).contender()));
      for (int count : counts) {
        cells.add(
            row.stream()
                .filter(score -> score.threads() == count)
                .map(Score::toString)
                .findFirst()
                .orElse(NONE));
      }
      table.add(cells);
    }
    return table;
  }

  private static String ratio(Score score, Kind kind, List<Score> setting) {
    if (score.failed() || score.point().contender().kind() != Kind.POLICY) {
      return NONE;
    }
    return setting.stream()
        .filter(rival -> rival.point().contender().kind() == kind)
        .filter(rival -> rival.threads() == score.threads() && !rival.failed())
        .map(Score::mean)
        .max(Double::compare)
        .map(best -> String.format(Locale.ROOT, "%.2fx", score.mean() / best))
        .orElse(NONE);
  }

  private static String star(int threads, int cores) {
    return threads > cores ? "*" : "";
  }
}
