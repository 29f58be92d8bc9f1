package io.optimist.stm.internal.lab.output;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Level bars in named rows, with a colour for each series, error bars and a legend. */
public final class BarChart {
  private static final int BAR = 15;
  private static final int GAP = 10;
  private static final int KEY = 12;
  private static final int ROOM_FOR_VALUE = 70;

  private record Bar(String series, Figure figure) {}

  private final String title;
  private final String caption;
  private final List<String> series;
  private final Map<String, List<Bar>> rows = new LinkedHashMap<>();
  private double reference;

  /** The place of a series in the list gives its colour. The legend has only those with a bar. */
  public BarChart(String title, String caption, List<String> series) {
    this.title = title;
    this.caption = caption;
    this.series = series;
  }

  /** Adds a bar to a row, unless the figure is of a case that failed. */
  public void add(String row, String series, Figure figure) {
    List<Bar> bars = rows.computeIfAbsent(row, unused -> new ArrayList<>());
    if (Double.isFinite(figure.value())) {
      bars.add(new Bar(series, figure));
    }
  }

  /** Marks a value with a dashed line. */
  public void mark(double value) {
    reference = value;
  }

  /** Returns the chart as an SVG document. */
  public String toSvg() {
    Svg svg = new Svg(title, caption);
    List<Bar> all = rows.values().stream().flatMap(List::stream).toList();
    int top = drawLegend(svg, all) + 2 * GAP;
    int bottom = top + rows.values().stream().mapToInt(bars -> heightOf(bars) + GAP).sum();
    double left = Svg.MARGIN + 8 + rows.keySet().stream().mapToDouble(Svg::widthOf).max().orElse(0);
    double highest =
        all.stream().mapToDouble(bar -> bar.figure.high()).reduce(reference, Math::max);
    double scale = highest > 0 ? (Svg.WIDTH - ROOM_FOR_VALUE - left) / highest : 0;
    if (reference > 0) {
      double x = left + scale * reference;
      svg.line(x, top - 6, x, bottom, "#bbbbbb", "4 4");
    }
    for (Map.Entry<String, List<Bar>> row : rows.entrySet()) {
      List<Bar> bars = row.getValue();
      svg.text(left - 8, top + heightOf(bars) / 2.0 + 3, "end", row.getKey());
      for (int index = 0; index < bars.size(); index++) {
        drawBar(svg, bars.get(index), left, top + BAR * index, scale);
      }
      top += heightOf(bars) + GAP;
    }
    return svg.finish(bottom + GAP);
  }

  /** Returns where the legend ends. */
  private int drawLegend(Svg svg, List<Bar> bars) {
    double x = Svg.MARGIN;
    int y = svg.top;
    for (String name : series) {
      if (bars.stream().anyMatch(bar -> bar.series.equals(name))) {
        double width = KEY + 18 + Svg.widthOf(name);
        if (x + width > Svg.WIDTH) {
          x = Svg.MARGIN;
          y += Svg.LINE_HEIGHT;
        }
        svg.rectangle(x, y, KEY, KEY, colourOf(name));
        svg.text(x + KEY + 5, y + 10, "start", name);
        x += width;
      }
    }
    return y + KEY;
  }

  private void drawBar(Svg svg, Bar bar, double left, int y, double scale) {
    double middle = y + (BAR - 2) / 2.0;
    double high = left + scale * bar.figure.high();
    svg.rectangle(left, y, scale * bar.figure.value(), BAR - 2, colourOf(bar.series));
    svg.errorBar(left + scale * bar.figure.low(), middle, high, middle, "black");
    svg.text(high + 6, middle + 4, "start", Figure.format(bar.figure.value()));
  }

  private String colourOf(String name) {
    return Svg.colour(series.indexOf(name));
  }

  private static int heightOf(List<Bar> bars) {
    return BAR * Math.max(1, bars.size());
  }
}
