package io.optimist.stm.internal.benchmarks.report;

import io.optimist.stm.internal.benchmarks.suite.Contender.Kind;
import java.util.Comparator;
import java.util.List;

/** The contenders of one setting and thread count, fastest first. */
final class BarChart {
  private static final int LEFT = 130;
  private static final int TOP = 84;
  private static final int ROW = 24;
  private static final int LONGEST = Svg.WIDTH - LEFT - 80;

  private BarChart() {}

  static Svg draw(List<Score> scores, int cores) {
    List<Score> ranked =
        scores.stream().sorted(Comparator.comparingDouble(Score::mean).reversed()).toList();
    Score best = ranked.get(0);
    Svg svg =
        new Svg(
            TOP + ROW * ranked.size() + 12,
            best.point().setting(),
            "Operations per millisecond. Threads: "
                + best.threads()
                + ". Cores: "
                + cores
                + ". "
                + Svg.ERROR_BARS);
    List<Kind> kinds = ranked.stream().map(BarChart::kindOf).distinct().sorted().toList();
    svg.legend(
        kinds.stream().map(BarChart::nameOf).toList(),
        kinds.stream().map(BarChart::colourOf).toList());
    double scale =
        LONGEST / ranked.stream().mapToDouble(score -> score.figure().high()).max().orElseThrow();
    int y = TOP;
    for (Score score : ranked) {
      double high = LEFT + scale * score.figure().high();
      double middle = y + (ROW - 5) / 2.0;
      svg.text(LEFT - 8, y + 14, "end", score.contender());
      svg.rectangle(LEFT, y, scale * score.mean(), ROW - 5, colourOf(kindOf(score)));
      svg.errorBar(LEFT + scale * score.figure().low(), middle, high, middle);
      svg.text(high + 6, y + 14, "start", Figure.format(score.mean()));
      y += ROW;
    }
    return svg;
  }

  private static Kind kindOf(Score score) {
    return score.point().contender().kind();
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

  private static String colourOf(Kind kind) {
    return switch (kind) {
      case POLICY -> "#0072b2";
      case HAND_WRITTEN -> "#009e73";
      case PEER -> "#e69f00";
      case LOCK -> "#999999";
      case UNPROTECTED -> "#cc79a7";
    };
  }
}
