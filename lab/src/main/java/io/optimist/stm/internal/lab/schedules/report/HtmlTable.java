package io.optimist.stm.internal.lab.schedules.report;

import java.util.List;
import org.jsoup.nodes.Element;

/** A table whose cells carry their column's title, so that a narrow window can stack them. */
final class HtmlTable {
  private final List<String> header;
  private final Element body;

  HtmlTable(Element parent, String cssClass, List<String> header) {
    this.header = header;
    Element table =
        parent
            .appendElement("div")
            .addClass("scroll")
            .appendElement("table")
            .attr("class", cssClass);
    Element titles = table.appendElement("thead").appendElement("tr");
    header.forEach(title -> titles.appendElement("th").attr("scope", "col").text(title));
    body = table.appendElement("tbody");
  }

  /** Starts a row with its heading. */
  void row(String heading) {
    body.appendElement("tr").appendElement("th").attr("scope", "row").text(heading);
  }

  /** Adds the next cell of the last row. */
  Element cell() {
    Element row = body.child(body.childrenSize() - 1);
    String title = header.get(row.childrenSize());
    return row.appendElement("td").attr("data-title", title);
  }
}
