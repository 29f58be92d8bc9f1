package io.optimist.stm.internal.lab.output;

import java.util.List;
import java.util.Locale;

/**
 * A measured number and its spread.
 *
 * @param value NaN if a case behind it failed
 * @param deviation its standard deviation, or NaN if that is not known
 */
public record Figure(double value, double deviation) {
  /** A number whose spread is not known, and which gets no error bar. */
  public Figure(double value) {
    this(value, Double.NaN);
  }

  /** Returns the ratio to a figure that was measured independently. */
  public Figure over(Figure baseline) {
    double ratio = value / baseline.value;
    return new Figure(ratio, ratio * Math.hypot(spread(), baseline.spread()));
  }

  /** Returns the geometric mean of figures that were measured independently. */
  public static Figure geometricMean(List<Figure> figures) {
    double logs = figures.stream().mapToDouble(figure -> Math.log(figure.value)).sum();
    double squares = figures.stream().mapToDouble(figure -> Math.pow(figure.spread(), 2)).sum();
    double mean = Math.exp(logs / figures.size());
    return new Figure(mean, mean * Math.sqrt(squares) / figures.size());
  }

  /** Returns a number with as many decimals as its size deserves. */
  public static String format(double number) {
    return String.format(
        Locale.ROOT, number < 0.1 ? "%.3f" : number < 10 ? "%.2f" : "%,.0f", number);
  }

  /** Returns where its error bar starts. */
  double low() {
    return Double.isNaN(deviation) ? value : Math.max(0, value - deviation);
  }

  /** Returns where its error bar ends. */
  double high() {
    return Double.isNaN(deviation) ? value : value + deviation;
  }

  @Override
  public String toString() {
    if (Double.isNaN(value)) {
      return "FAILED";
    }
    return format(value)
        + (Double.isNaN(spread()) ? "" : String.format(Locale.ROOT, " +-%.0f%%", 100 * spread()));
  }

  private double spread() {
    return deviation / value;
  }
}
