package io.optimist.stm.internal.lab.simulate;

import io.optimist.stm.internal.lab.output.Figure;
import io.optimist.stm.internal.lab.output.LineChart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A chart for each measure and share of updates, and a page that shows them with their tables. */
final class ChartPage {
  private ChartPage() {}

  /** Writes them all to the folder, and returns the page. */
  static Path write(Results results, Path folder) throws IOException {
    List<String> paragraphs = new ArrayList<>();
    paragraphs.add("# A simulation on virtual cores, not a measurement");
    paragraphs.add(results.subject() + ". " + results.costModel());
    paragraphs.addAll(TextReport.verdict(results));
    for (Results.Measure measure : Results.Measure.values()) {
      paragraphs.add("## Simulated " + measure.word() + ": " + measure.unit);
      paragraphs.add(TextReport.table(results, measure).toMarkdown().strip());
      for (int updates : results.plan().updates()) {
        String title = "Simulated " + measure.word() + ", " + updates + "% updates";
        String file = "simulated-" + measure.word() + "-" + updates + ".svg";
        save(folder.resolve(file), chart(results, measure, updates, title));
        paragraphs.add("![" + title + "](" + file + ")");
      }
    }
    paragraphs.add("## " + TextReport.wordsTitle(results));
    paragraphs.add(TextReport.words(results).toMarkdown());
    Path page = folder.resolve("results.md");
    save(page, String.join("\n\n", paragraphs));
    return page;
  }

  private static String chart(Results results, Results.Measure measure, int updates, String title) {
    String caption =
        "A simulation, with a virtual core for each thread: "
            + results.subject()
            + ". "
            + results.costModel();
    LineChart chart = new LineChart(title, caption, measure.unit);
    results
        .byPolicy()
        .forEach(
            (policy, points) -> {
              for (int threads : results.plan().threads()) {
                chart.add(policy, threads, new Figure(measure.of(points.at(threads, updates))));
              }
            });
    return chart.toSvg();
  }

  private static void save(Path file, String content) throws IOException {
    try {
      Files.writeString(file, content);
    } catch (IOException e) {
      throw new IOException("cannot write " + file + ": " + e, e);
    }
  }
}
