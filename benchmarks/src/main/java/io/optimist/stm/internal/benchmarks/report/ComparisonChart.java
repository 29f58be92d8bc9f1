package io.optimist.stm.internal.benchmarks.report;

import java.util.List;
import java.util.stream.IntStream;

/** A group of bars for each row of a {@link Comparison}, with a colour for each series. */
final class ComparisonChart {
  private static final int LEFT = 130;
  private static final int TOP = 84;
  private static final int BAR = 14;
  private static final int GAP = 10;
  private static final int LONGEST = Svg.WIDTH - LEFT - 70;

  private ComparisonChart() {}

  /** Leaves a gap for a figure that is missing or failed. */
  static Svg draw(Comparison comparison) {
    List<String> series = comparison.series();
    int group = BAR * series.size() + GAP;
    int bottom = TOP + group * comparison.rows().size();
    String parity = comparison.ofRatios ? "The dashed line marks equal speed. " : "";
    Svg svg =
        new Svg(bottom + GAP, comparison.title, "Longer is faster. " + parity + Svg.ERROR_BARS);
    svg.legend(series, IntStream.range(0, series.size()).mapToObj(Svg::colour).toList());
    double scale = LONGEST / highest(comparison);
    if (comparison.ofRatios) {
      svg.line(LEFT + scale, TOP - 6, LEFT + scale, bottom, "#bbbbbb", "4 4");
    }
    int top = TOP;
    for (String row : comparison.rows()) {
      svg.text(LEFT - 8, top + (group - GAP) / 2.0 + 4, "end", row);
      for (int index = 0; index < series.size(); index++) {
        int y = top + BAR * index;
        String colour = Svg.colour(index);
        comparison
            .get(row, series.get(index))
            .filter(figure -> Double.isFinite(figure.value()))
            .ifPresent(figure -> drawBar(svg, figure, scale, y, colour));
      }
      top += group;
    }
    return svg;
  }

  private static void drawBar(Svg svg, Figure figure, double scale, int y, String colour) {
    double middle = y + (BAR - 2) / 2.0;
    double high = LEFT + scale * figure.high();
    svg.rectangle(LEFT, y, scale * figure.value(), BAR - 2, colour);
    svg.errorBar(LEFT + scale * figure.low(), middle, high, middle);
    svg.text(high + 6, middle + 4, "start", Figure.format(figure.value()));
  }

  /** At least 1, so that the line of equal speed is in the picture. */
  private static double highest(Comparison comparison) {
    return comparison.rows().stream()
        .flatMap(
            row ->
                comparison.series().stream()
                    .flatMap(column -> comparison.get(row, column).stream()))
        .mapToDouble(Figure::high)
        .filter(Double::isFinite)
        .reduce(1, Math::max);
  }
}
