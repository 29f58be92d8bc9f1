package io.optimist.stm.internal.benchmarks.report;

import io.optimist.stm.internal.lab.output.BarChart;
import io.optimist.stm.internal.lab.output.Figure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;

/** Figures in named rows and series, to be shown as a table or as a chart. */
final class Comparison {
  /** A short name, fit for a file. */
  final String name;

  final String title;

  /** Whether the figures are ratios, and not operations per millisecond. */
  private final boolean ofRatios;

  private final String rowKind;
  private final Map<String, Map<String, Figure>> rows = new LinkedHashMap<>();
  private final SortedSet<String> series = new TreeSet<>();

  Comparison(String name, String title, String rowKind, boolean ofRatios) {
    this.name = name;
    this.title = title;
    this.rowKind = rowKind;
    this.ofRatios = ofRatios;
  }

  void put(String row, String column, Figure figure) {
    rows.computeIfAbsent(row, unused -> new LinkedHashMap<>()).put(column, figure);
    series.add(column);
  }

  /** Adds a row with the geometric mean of each series that has a figure in every row. */
  void addMeans() {
    List<String> measured = rows();
    for (String column : series()) {
      List<Figure> figures = measured.stream().flatMap(row -> get(row, column).stream()).toList();
      if (figures.size() > 1 && figures.size() == measured.size()) {
        put("geometric mean", column, Figure.geometricMean(figures));
      }
    }
  }

  List<String> rows() {
    return List.copyOf(rows.keySet());
  }

  List<String> series() {
    return List.copyOf(series);
  }

  Optional<Figure> get(String row, String column) {
    return Optional.ofNullable(rows.getOrDefault(row, Map.of()).get(column));
  }

  BarChart chart() {
    String parity = ofRatios ? "The dashed line marks equal speed. " : "";
    BarChart chart =
        new BarChart(title, "Longer is faster. " + parity + Charts.ERROR_BARS, series());
    for (String row : rows.keySet()) {
      series.forEach(
          column -> get(row, column).ifPresent(figure -> chart.add(row, column, figure)));
    }
    if (ofRatios) {
      chart.mark(1);
    }
    return chart;
  }

  Table table() {
    List<String> header = new ArrayList<>(List.of(rowKind));
    header.addAll(series);
    Table table = new Table(title, header);
    for (String row : rows.keySet()) {
      List<String> cells = new ArrayList<>(List.of(row));
      series.forEach(column -> cells.add(get(row, column).map(Figure::toString).orElse("-")));
      table.add(cells);
    }
    return table;
  }
}
