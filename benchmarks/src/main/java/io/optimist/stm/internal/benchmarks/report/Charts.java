package io.optimist.stm.internal.benchmarks.report;

import io.optimist.stm.internal.benchmarks.suite.Contender.Kind;
import io.optimist.stm.internal.lab.output.BarChart;
import io.optimist.stm.internal.lab.output.LineChart;
import io.optimist.stm.internal.lab.output.LineChart.Stroke;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Writes an SVG file per setting, or per setting and thread count where those are few. */
public final class Charts {
  static final String ERROR_BARS = "Error bars: one standard deviation.";

  private static final int COUNTS_FOR_LINES = 4;

  private Charts() {}

  /** Draws the cases that did not fail. */
  public static void write(List<Score> scores, int cores, Path folder) throws IOException {
    List<Score> measured = scores.stream().filter(score -> score.mean() > 0).toList();
    for (List<Score> setting : Score.groupBy(measured, score -> score.point().setting())) {
      String name = fileName(setting.get(0).point().setting());
      if (Score.threadCounts(setting).size() >= COUNTS_FOR_LINES) {
        Files.writeString(folder.resolve(name + ".svg"), lines(setting, cores).toSvg());
        continue;
      }
      for (List<Score> bars : Score.groupBy(setting, Score::threads)) {
        Path file = folder.resolve(name + "-" + bars.get(0).threads() + "-threads.svg");
        Files.writeString(file, bars(bars, cores).toSvg());
      }
    }
  }

  private static LineChart lines(List<Score> scores, int cores) {
    LineChart chart =
        new LineChart(scores.get(0).point().setting(), ERROR_BARS, "operations per millisecond");
    chart.shadeBeyond(cores);
    for (Score score : scores) {
      chart.add(
          score.contender(),
          strokeOf(score.point().contender().kind()),
          score.threads(),
          score.figure());
    }
    return chart;
  }

  /** The contenders of one setting and thread count, fastest first. */
  private static BarChart bars(List<Score> scores, int cores) {
    Score any = scores.get(0);
    String caption =
        "Operations per millisecond. Threads: " + any.threads() + ". Cores: " + cores + ". ";
    List<String> kinds = Stream.of(Kind.values()).map(Charts::nameOf).toList();
    BarChart chart = new BarChart(any.point().setting(), caption + ERROR_BARS, kinds);
    scores.stream()
        .sorted(Comparator.comparingDouble(Score::mean).reversed())
        .forEach(
            score ->
                chart.add(
                    score.contender(), nameOf(score.point().contender().kind()), score.figure()));
    return chart;
  }

  private static String nameOf(Kind kind) {
    return switch (kind) {
      case POLICY -> "Optimist";
      case HAND_WRITTEN -> "hand-written";
      case LOCK -> "one lock";
      case PEER -> "other STM";
      case UNPROTECTED -> "unprotected";
    };
  }

  private static Stroke strokeOf(Kind kind) {
    return switch (kind) {
      case POLICY -> Stroke.SOLID;
      case HAND_WRITTEN -> Stroke.DASHED;
      case PEER -> Stroke.DOTTED;
      case LOCK, UNPROTECTED -> Stroke.DASH_DOT;
    };
  }

  private static String fileName(String setting) {
    return setting.replaceAll("[,%]", "").replace(' ', '-').toLowerCase(Locale.ROOT);
  }
}
