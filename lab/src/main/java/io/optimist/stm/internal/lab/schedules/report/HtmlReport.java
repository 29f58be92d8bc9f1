package io.optimist.stm.internal.lab.schedules.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.optimist.stm.internal.lab.schedules.explore.Tally;
import io.optimist.stm.internal.lab.schedules.file.ScriptWriter;
import io.optimist.stm.internal.lab.schedules.model.Run;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;

/** The findings as one page, which has no script and loads nothing. */
public final class HtmlReport {
  private static final String PAGE =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <title>Schedules: Optimist STM</title>
      <style>
      %s</style>
      <h1>Which schedules each policy accepts</h1>
      """;

  private final Element body;

  private HtmlReport(Element body) {
    this.body = body;
  }

  public static String of(Findings findings) throws IOException {
    Document page;
    try (InputStream style = requireNonNull(HtmlReport.class.getResourceAsStream("page.css"))) {
      page = Jsoup.parse(PAGE.formatted(new String(style.readAllBytes(), UTF_8)));
    }
    HtmlReport report = new HtmlReport(page.body());
    report.add(
        "p",
        Phrases.subject(findings) + " A schedule is rejected if an operation aborts or blocks.");
    if (!findings.named().isEmpty()) {
      report.summary(findings);
    }
    findings.named().forEach(report::named);
    findings.spaces().forEach(report::space);
    return page.outerHtml() + "\n";
  }

  private void summary(Findings findings) {
    HtmlTable table =
        new HtmlTable(body, "grid summary", Phrases.row("schedule", findings.policies().stream()));
    for (Findings.Named named : findings.named()) {
      table.row(named.name());
      named.byPolicy().values().forEach(run -> show(table.cell(), Grade.of(named, run)));
    }
    Element legend = body.appendElement("ul").addClass("legend");
    for (Grade grade : Grade.values()) {
      Element item = legend.appendElement("li");
      show(item.appendElement("span"), grade);
      item.appendText(": " + grade.meaning + ".");
    }
  }

  private static void show(Element element, Grade grade) {
    element.addClass(grade.cssClass).text(grade.words);
  }

  private void named(Findings.Named named) {
    Run.Accepted plain = named.unprotected();
    String fault = plain.verdict().fault();
    add("h2", named.name() + ": " + plain.history().scenario());
    add("p", Phrases.verdict(plain.verdict()) + (fault == null ? "" : " It is " + fault + "."));
    Element beside = body.appendElement("div").addClass("beside");
    HtmlTimeline.draw(beside, plain, named.byPolicy());
    Element outcomes = beside.appendElement("dl");
    for (Map.Entry<String, Run> each : named.byPolicy().entrySet()) {
      Grade grade = Grade.of(named, each.getValue());
      String prefix = grade == Grade.RIGHTLY_REJECTED ? "rightly " : "";
      outcomes.appendElement("dt").text(each.getKey());
      outcomes
          .appendElement("dd")
          .addClass(grade.cssClass)
          .text(prefix + Phrases.explanation(each.getValue()));
    }
  }

  private void space(Findings.Space space) {
    add("h2", space.bounds().toString());
    add("p", Phrases.census(space.unprotected()));
    chart(space);
    add("h3", Phrases.COSTS);
    List<List<String>> costs = Phrases.costs(space);
    HtmlTable table = new HtmlTable(body, "grid", costs.get(0));
    for (List<String> row : costs.subList(1, costs.size())) {
      table.row(row.get(0));
      row.stream().skip(1).forEach(cost -> table.cell().text(cost));
    }
    space.rows().forEach(this::examples);
  }

  private void chart(Findings.Space space) {
    HtmlTable table =
        new HtmlTable(
            body,
            "grid chart",
            List.of("policy", "correct schedules", "accepted", "share", "incorrect accepted"));
    for (Map.Entry<String, Tally> row : space.rows().entrySet()) {
      Tally tally = row.getValue();
      table.row(row.getKey());
      Element bar = table.cell().appendElement("div").addClass("bar").attr("aria-hidden", "true");
      segment(bar, "strict", space.share(tally.correct() - tally.notSerializable()));
      segment(bar, "loose", space.share(tally.notSerializable()));
      table.cell().text(Phrases.number(tally.correct()));
      table.cell().text(Phrases.percent(space.share(tally.correct())));
      table
          .cell()
          .addClass(tally.incorrect() > 0 ? "bad" : "none")
          .text(Phrases.number(tally.incorrect()));
    }
    body.append(
        """
        <ul class="legend">
        <li><span class="key strict"></span>accepted, strictly serializable
        <li><span class="key loose"></span>accepted, not serializable
        <li><span class="key missed"></span>rejected
        </ul>
        """);
  }

  private static void segment(Element bar, String cssClass, double percent) {
    bar.appendElement("span")
        .addClass(cssClass)
        .attr("style", String.format(Locale.ROOT, "width:%.2f%%", percent));
  }

  private void examples(String policy, Tally tally) {
    Run.Accepted wrong = tally.counterExample();
    if (wrong != null) {
      add("h3", "The smallest incorrect schedule that " + policy + " accepts");
      example("It is " + wrong.verdict().fault(), wrong);
    }
    if (!tally.misses().isEmpty()) {
      add("h3", "Correct schedules that " + policy + " rejects");
      tally.misses().forEach(miss -> example(Phrases.miss(miss), miss.smallest()));
    }
  }

  private void example(String summary, Run run) {
    Element example = body.appendElement("details").attr("open", Findings.isWrong(run));
    example.appendElement("summary").text(summary);
    example.appendElement("p").text(run.schedule().scenario().toString());
    HtmlTimeline.draw(example, run, Map.of());
    Element file = example.appendElement("details");
    file.appendElement("summary").text("As a file");
    file.appendElement("pre").text(ScriptWriter.write(run.schedule()));
  }

  private void add(String tag, String text) {
    body.appendElement(tag).text(text);
  }
}
