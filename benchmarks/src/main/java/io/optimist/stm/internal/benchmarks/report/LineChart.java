package io.optimist.stm.internal.benchmarks.report;

import io.optimist.stm.internal.benchmarks.suite.Contender.Kind;
import java.util.Comparator;
import java.util.List;

/** Throughput against threads, a line per contender, as in the paper's figure. */
final class LineChart {
  private static final int LEFT = 70;
  private static final int RIGHT = Svg.WIDTH - 170;
  private static final int TOP = 64;
  private static final int BOTTOM = 390;

  private final List<Integer> counts;
  private final double tick;
  private final int ticks;
  private final Svg svg;

  private LineChart(List<Score> scores) {
    counts = Score.threadCounts(scores);
    double highest =
        scores.stream().mapToDouble(score -> score.figure().high()).max().orElseThrow();
    double power = Math.pow(10, Math.floor(Math.log10(highest)));
    tick = highest / power < 2 ? power / 5 : highest / power < 5 ? power / 2 : power;
    ticks = (int) Math.ceil(highest / tick);
    svg =
        new Svg(
            BOTTOM + 50,
            scores.get(0).point().setting(),
            "Operations per millisecond. " + Svg.ERROR_BARS);
  }

  /** Takes the scores of one setting, with at least two thread counts among them. */
  static Svg draw(List<Score> scores, int cores) {
    LineChart chart = new LineChart(scores);
    chart.drawAxes(cores);
    int index = 0;
    for (List<Score> series : Score.groupBy(scores, Score::contender)) {
      chart.drawSeries(
          series.stream().sorted(Comparator.comparingInt(Score::threads)).toList(), index++);
    }
    return chart.svg;
  }

  private void drawAxes(int cores) {
    int within = (int) counts.stream().filter(count -> count <= cores).count();
    if (within < counts.size()) {
      double edge = xOf(counts.get(Math.max(0, within - 1)));
      svg.rectangle(edge, TOP, RIGHT - edge, BOTTOM - TOP, "#f3f3f3");
      svg.text(RIGHT, TOP - 6, "end", "shaded: more threads than the " + cores + " cores");
    }
    for (int step = 0; step <= ticks; step++) {
      double y = yOf(step * tick);
      svg.rectangle(LEFT, y, RIGHT - LEFT, 1, "#dddddd");
      svg.text(LEFT - 8, y + 4, "end", step == 0 ? "0" : Figure.format(step * tick));
    }
    counts.forEach(count -> svg.text(xOf(count), BOTTOM + 18, "middle", count.toString()));
    svg.text((LEFT + RIGHT) / 2.0, BOTTOM + 38, "middle", "threads");
  }

  private void drawSeries(List<Score> series, int index) {
    String colour = Svg.colour(index);
    String dashes = dashesOf(series.get(0).point().contender().kind());
    Score previous = series.get(0);
    for (Score score : series) {
      double x = xOf(score.threads());
      double y = yOf(score.mean());
      svg.line(xOf(previous.threads()), yOf(previous.mean()), x, y, colour, dashes);
      svg.errorBar(x, yOf(score.figure().low()), x, yOf(score.figure().high()));
      svg.dot(x, y, colour);
      previous = score;
    }
    int legendY = TOP + 6 + 20 * index;
    svg.line(RIGHT + 18, legendY, RIGHT + 50, legendY, colour, dashes);
    svg.text(RIGHT + 56, legendY + 4, "start", previous.contender());
  }

  private double xOf(int threads) {
    return LEFT + (RIGHT - LEFT) * counts.indexOf(threads) / (counts.size() - 1.0);
  }

  private double yOf(double throughput) {
    return BOTTOM - (BOTTOM - TOP) * throughput / (tick * ticks);
  }

  private static String dashesOf(Kind kind) {
    return switch (kind) {
      case POLICY -> "none";
      case HAND_WRITTEN -> "8 4";
      case PEER -> "2 3";
      case LOCK, UNPROTECTED -> "10 3 2 3";
    };
  }
}
