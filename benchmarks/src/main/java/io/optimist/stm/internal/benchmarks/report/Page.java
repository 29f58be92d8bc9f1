package io.optimist.stm.internal.benchmarks.report;

import io.optimist.stm.internal.benchmarks.suite.JmhRunner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The tables and charts of {@code docs/performance.md}. */
public final class Page {
  private static final String CHARTS = "charts";

  private Page() {}

  /** Draws the charts in a subfolder, and returns Markdown that links to them from the folder. */
  public static String write(List<Score> scores, JmhRunner method, Path folder) throws IOException {
    List<Comparison> comparisons = new ArrayList<>(List.of(Comparisons.ofTheList(scores)));
    comparisons.addAll(Comparisons.of(scores));
    comparisons.removeIf(comparison -> comparison.rows().isEmpty());
    Files.createDirectories(folder.resolve(CHARTS));
    StringBuilder text = new StringBuilder(describe(method));
    for (Comparison comparison : comparisons) {
      String chart = CHARTS + "/" + comparison.name + ".svg";
      Files.writeString(folder.resolve(chart), comparison.chart().toSvg());
      text.append(comparison.table()).append("![" + comparison.title + "](" + chart + ")\n\n");
    }
    PhaseTable.of(scores).ifPresent(text::append);
    return text.toString();
  }

  private static String describe(JmhRunner method) {
    return String.format(
        Locale.ROOT,
        """
        JVMs per case: %d. Iterations of %d ms in each, or longer with many threads: %d measured,
        after %d to warm up an STM or %d for other code. A figure is the mean of the iterations and
        their standard deviation; a ratio combines the deviations of its two sides.

        """,
        method.forks(),
        method.iteration().toMillis(),
        method.iterations(),
        method.warmups(),
        method.plainWarmups());
  }
}
