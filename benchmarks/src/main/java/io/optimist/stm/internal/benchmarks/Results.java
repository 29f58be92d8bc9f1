package io.optimist.stm.internal.benchmarks;

import io.optimist.stm.internal.benchmarks.report.Charts;
import io.optimist.stm.internal.benchmarks.report.Page;
import io.optimist.stm.internal.benchmarks.report.Score;
import io.optimist.stm.internal.benchmarks.report.ScoreTables;
import io.optimist.stm.internal.benchmarks.report.Table;
import io.optimist.stm.internal.benchmarks.suite.Case;
import io.optimist.stm.internal.benchmarks.suite.JmhRunner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;

/** A folder of results. Figures are saved as they arrive, so a run that is stopped loses none. */
final class Results {
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private final Path folder;
  private final Map<Case, RunResult> runs = new LinkedHashMap<>();
  private final Map<Case, Score> scores = new LinkedHashMap<>();
  private final StringBuilder footprints = new StringBuilder();

  Results(Path folder) throws IOException {
    this.folder = folder;
    try {
      Files.createDirectories(folder);
      save();
    } catch (IOException e) {
      throw new IOException("cannot write results to " + folder + ": " + e, e);
    }
  }

  /** Returns the case's score over all its forks so far. */
  Score addFork(Case point, RunResult fork) throws IOException {
    return put(Score.of(point, runs.merge(point, fork, Forks::join)));
  }

  /** One wrong result disqualifies the case's other forks too. */
  Score fail(Case point) throws IOException {
    runs.remove(point);
    return put(Score.failure(point));
  }

  boolean hasFailed(Case point) {
    Score score = scores.get(point);
    return score != null && score.failed();
  }

  void add(Table footprint) throws IOException {
    footprints.append(footprint);
    save();
  }

  void drawCharts() throws IOException {
    Charts.write(List.copyOf(scores.values()), CORES, folder);
  }

  long failures() {
    return scores.values().stream().filter(Score::failed).count();
  }

  String tables() {
    return machine() + ScoreTables.format(List.copyOf(scores.values()), CORES) + footprints;
  }

  /** Writes {@code page.md} and its charts, and returns its text. */
  String writePage(JmhRunner method) throws IOException {
    String page = machine() + Page.write(List.copyOf(scores.values()), method, folder) + footprints;
    Files.writeString(folder.resolve("page.md"), page);
    return page;
  }

  private static String machine() {
    return String.format(
        Locale.ROOT,
        "%s %s on %s %s, %d cores.\n\n",
        System.getProperty("java.vm.name"),
        Runtime.version(),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        CORES);
  }

  private Score put(Score score) throws IOException {
    scores.put(score.point(), score);
    save();
    return score;
  }

  private void save() throws IOException {
    Files.writeString(folder.resolve("results.md"), tables());
    String json = folder.resolve("results.json").toString();
    ResultFormatFactory.getInstance(ResultFormatType.JSON, json).writeOut(runs.values());
  }
}
