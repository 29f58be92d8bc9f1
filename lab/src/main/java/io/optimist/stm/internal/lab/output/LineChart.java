package io.optimist.stm.internal.lab.output;

import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** Throughput by threads on a logarithmic axis: a line for each series, error bars and a legend. */
public final class LineChart {
  private static final int LEFT = 100;
  private static final int HEIGHT = 320;
  private static final int INSET = 12;
  private static final int KEY = 32;

  /** How a line is drawn. Colours repeat after seven series, which this can tell apart. */
  public enum Stroke {
    SOLID("none"),
    DASHED("8 4"),
    DOTTED("2 3"),
    DASH_DOT("10 3 2 3");

    private final String dashes;

    Stroke(String dashes) {
      this.dashes = dashes;
    }
  }

  private record Series(Stroke stroke, NavigableMap<Integer, Figure> points) {}

  private final String title;
  private final String caption;
  private final String unit;
  private final Map<String, Series> series = new LinkedHashMap<>();
  private final NavigableSet<Integer> counts = new TreeSet<>();
  private int cores = Integer.MAX_VALUE;
  private double highest;

  /** The caption goes under the title, and the unit beside the upright axis. */
  public LineChart(String title, String caption, String unit) {
    this.title = title;
    this.caption = caption;
    this.unit = unit;
  }

  /** Adds a point to a solid line. */
  public void add(String name, int threads, Figure figure) {
    add(name, Stroke.SOLID, threads, figure);
  }

  /** Adds a point to a line, in any order, unless the figure is of a case that failed. */
  public void add(String name, Stroke stroke, int threads, Figure figure) {
    if (Double.isFinite(figure.value())) {
      series
          .computeIfAbsent(name, unused -> new Series(stroke, new TreeMap<>()))
          .points
          .put(threads, figure);
      counts.add(threads);
      highest = Math.max(highest, figure.high());
    }
  }

  /** Shades the part of the chart that has more threads than there are cores. */
  public void shadeBeyond(int cores) {
    this.cores = cores;
  }

  /** Returns the chart as an SVG document. */
  public String toSvg() {
    return new Drawing().draw();
  }

  /** The scales, once all points are known. */
  private final class Drawing {
    private final Svg svg = new Svg(title, caption);
    private final int top = svg.top + Svg.LINE_HEIGHT;
    private final int bottom = top + HEIGHT;
    private final double longestName =
        series.keySet().stream().mapToDouble(Svg::widthOf).max().orElse(0);
    private final double right = Svg.WIDTH - 2 * Svg.MARGIN - KEY - 6 - longestName;
    private final double tick = tickFor(highest > 0 ? highest : 1);
    private final int ticks = Math.max(1, (int) Math.ceil(highest / tick));

    String draw() {
      drawAxes();
      int index = 0;
      for (Map.Entry<String, Series> each : series.entrySet()) {
        drawSeries(each.getKey(), each.getValue(), index++);
      }
      return svg.finish(Math.max(bottom + 50, legendY(index)));
    }

    private void drawAxes() {
      if (counts.higher(cores) != null) {
        double edge = cores < counts.first() ? LEFT : xOf(cores);
        svg.rectangle(edge, top, right - edge, HEIGHT, "#f3f3f3");
        svg.text(right, top - 6, "end", "shaded: more threads than the " + cores + " cores");
      }
      var numbers =
          new DecimalFormat("#,##0.######", DecimalFormatSymbols.getInstance(Locale.ROOT));
      for (int step = 0; step <= ticks; step++) {
        double y = yOf(step * tick);
        svg.rectangle(LEFT, y, right - LEFT, 1, "#dddddd");
        svg.text(LEFT - 8, y + 4, "end", numbers.format(step * tick));
      }
      double free = 0;
      for (int count : counts) {
        String label = Integer.toString(count);
        if (xOf(count) - Svg.widthOf(label) / 2 > free) {
          svg.text(xOf(count), bottom + 18, "middle", label);
          free = xOf(count) + Svg.widthOf(label) / 2 + 4;
        }
      }
      svg.text((LEFT + right) / 2, bottom + 38, "middle", "threads");
      svg.uprightText(Svg.MARGIN + 4, top + HEIGHT / 2.0, unit);
    }

    private void drawSeries(String name, Series line, int index) {
      String colour = Svg.colour(index);
      String dashes = line.stroke.dashes;
      line.points.forEach(
          (threads, figure) -> {
            double x = xOf(threads);
            double y = yOf(figure.value());
            Map.Entry<Integer, Figure> next = line.points.higherEntry(threads);
            if (next != null) {
              svg.line(x, y, xOf(next.getKey()), yOf(next.getValue().value()), colour, dashes);
            }
            svg.errorBar(x, yOf(figure.low()), x, yOf(figure.high()), colour);
            svg.dot(x, y, colour);
          });
      double x = right + Svg.MARGIN;
      svg.line(x, legendY(index), x + KEY, legendY(index), colour, dashes);
      svg.text(x + KEY + 6, legendY(index) + 4, "start", name);
    }

    private int legendY(int index) {
      return top + 6 + 20 * index;
    }

    private double xOf(int threads) {
      double span = Math.log((double) counts.last() / counts.first());
      double share = span == 0 ? 0.5 : Math.log((double) threads / counts.first()) / span;
      return LEFT + INSET + (right - LEFT - 2 * INSET) * share;
    }

    private double yOf(double value) {
      return bottom - HEIGHT * value / (tick * ticks);
    }
  }

  /** Returns a round step that reaches a value in at most ten. */
  private static double tickFor(double value) {
    double power = Math.pow(10, Math.floor(Math.log10(value)));
    return value / power < 2 ? power / 5 : value / power < 5 ? power / 2 : power;
  }
}
