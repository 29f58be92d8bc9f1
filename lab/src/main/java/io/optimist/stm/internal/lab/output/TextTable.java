package io.optimist.stm.internal.lab.output;

import static java.util.stream.Collectors.joining;

import com.github.freva.asciitable.AsciiTable;
import com.github.freva.asciitable.Column;
import com.github.freva.asciitable.HorizontalAlign;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rows of cells in aligned columns, as plain text or as Markdown. */
public final class TextTable {
  private static final int NARROWEST_RULE = "| --- |".length() - 2;

  private final List<Column> columns;
  private final List<Object[]> rows = new ArrayList<>();

  /** Starts a table with its first row, usually the header. Columns are aligned left. */
  public TextTable(List<String> first) {
    columns = Stream.generate(TextTable::newColumn).limit(first.size()).toList();
    rows.add(first.toArray());
  }

  /** Returns a table of one or more rows. */
  public static TextTable of(List<List<String>> rows) {
    TextTable table = new TextTable(rows.get(0));
    rows.stream().skip(1).forEach(table::add);
    return table;
  }

  /** Aligns right the columns from one index up to, but not including, another. */
  public TextTable alignRight(int from, int to) {
    columns.subList(from, to).forEach(column -> column.dataAlign(HorizontalAlign.RIGHT));
    return this;
  }

  /** Adds a row with as many cells as the first. */
  public void add(List<String> cells) {
    if (cells.size() != columns.size()) {
      throw new IllegalArgumentException(cells + " does not fit " + columns.size() + " columns");
    }
    rows.add(cells.toArray());
  }

  /** Returns Markdown that is padded to read well in a terminal too. */
  public String toMarkdown() {
    columns.forEach(column -> column.minWidth(NARROWEST_RULE));
    List<String> lines = new ArrayList<>(lines(AsciiTable.BASIC_ASCII_NO_DATA_SEPARATORS));
    String[] dashes = lines.remove(0).substring(1).split("\\+", -1);
    lines.set(lines.size() - 1, "");
    lines.add(
        1,
        IntStream.range(0, columns.size())
            .mapToObj(i -> dashes[i].substring(3) + (isRight(columns.get(i)) ? ":" : "-"))
            .collect(joining(" | ", "| ", " |")));
    return String.join("\n", lines);
  }

  /** Returns a line for each row, with two spaces between columns. */
  @Override
  public String toString() {
    return lines(AsciiTable.NO_BORDERS).stream()
        .map(line -> line.substring(1).stripTrailing() + "\n")
        .collect(joining());
  }

  private List<String> lines(Character[] border) {
    return AsciiTable.getTable(
            border, columns.toArray(Column[]::new), rows.toArray(Object[][]::new))
        .lines()
        .toList();
  }

  private static Column newColumn() {
    return new Column().dataAlign(HorizontalAlign.LEFT).maxWidth(Integer.MAX_VALUE);
  }

  private static boolean isRight(Column column) {
    return column.getDataAlign() == HorizontalAlign.RIGHT;
  }
}
