package io.optimist.stm.internal.benchmarks.report;

import io.optimist.stm.internal.lab.output.TextTable;
import java.util.List;

/** A Markdown table under a heading. All columns but the first are figures. */
public final class Table {
  private final String title;
  private final TextTable rows;

  /** Starts a table under a heading. */
  public Table(String title, List<String> header) {
    this.title = title;
    rows = new TextTable(header).alignRight(1, header.size());
  }

  /** Adds a row with as many cells as the header. */
  public void add(List<String> cells) {
    rows.add(cells);
  }

  @Override
  public String toString() {
    return "## " + title + "\n\n" + rows.toMarkdown() + "\n";
  }
}
