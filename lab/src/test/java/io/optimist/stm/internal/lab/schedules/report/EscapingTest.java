package io.optimist.stm.internal.lab.schedules.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.lab.schedules.explore.Bounds;
import io.optimist.stm.internal.lab.schedules.explore.Tally;
import io.optimist.stm.internal.lab.schedules.model.Access;
import io.optimist.stm.internal.lab.schedules.model.Event;
import io.optimist.stm.internal.lab.schedules.model.History;
import io.optimist.stm.internal.lab.schedules.model.Operation;
import io.optimist.stm.internal.lab.schedules.model.Run;
import io.optimist.stm.internal.lab.schedules.model.Scenario;
import io.optimist.stm.internal.lab.schedules.model.Step;
import io.optimist.stm.internal.lab.schedules.model.Value;
import io.optimist.stm.internal.lab.schedules.model.Verdict;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;

class EscapingTest {
  private static final String TEXT = "<b x=\"\\\">&\t\u00e9";

  @Test
  void thePageShowsUserTextAsText() throws IOException {
    String page = HtmlReport.of(findings());

    Document parsed = Jsoup.parse(page);
    assertThat(parsed.select("[x]")).isEmpty();
    assertThat(parsed.select("dt").text()).isEqualTo(TEXT.replace('\t', ' '));
    assertThat(parsed.select(".summary td").attr("data-title")).isEqualTo(TEXT);
    assertThat(page).doesNotContain("<script", "<link", "src=", "href=", "url(");
  }

  @Test
  void jsonQuotesUserText() {
    assertThat(JsonReport.of(findings()))
        .contains("\"set\": \"<b x=\\\"\\\\\\\">&\\t\\u00e9\"")
        .matches("[ -~\\n]*");
  }

  /** Has the text in every place that a user can fill. */
  private static Findings findings() {
    Value value = new Value(TEXT, TEXT);
    Scenario scenario = new Scenario(List.of(), Operation.inserting(List.of(1)), List.of(TEXT));
    List<Event> events =
        List.of(
            new Event(Step.of(0, Step.Kind.READ), new Access(value, TEXT, value, value), null),
            new Event(Step.of(0, Step.Kind.RESPOND), null, TEXT));
    var run = new Run.Accepted(new History(scenario, events), new Verdict(false, true, true, TEXT));
    Tally tally = new Tally(1, 0, Map.of(), run, List.of(), Map.of());
    return new Findings(
        TEXT,
        false,
        List.of(TEXT),
        List.of(new Findings.Named(TEXT, run, Map.of(TEXT, run))),
        List.of(new Findings.Space(new Bounds(2, 1, Bounds.EVERY, 1), tally, Map.of(TEXT, tally))));
  }
}
