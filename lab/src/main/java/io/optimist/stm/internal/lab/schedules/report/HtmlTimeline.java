package io.optimist.stm.internal.lab.schedules.report;

import io.optimist.stm.internal.lab.schedules.model.Access;
import io.optimist.stm.internal.lab.schedules.model.Event;
import io.optimist.stm.internal.lab.schedules.model.Run;
import io.optimist.stm.internal.lab.schedules.model.Scenario;
import io.optimist.stm.internal.lab.schedules.model.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jsoup.nodes.Element;

/** Draws a run with a lane for each operation. Time runs downwards, so any length fits the page. */
final class HtmlTimeline {
  private HtmlTimeline() {}

  /** Beside the lanes, each rejection among {@code byPolicy} is named at its step. */
  static void draw(Element parent, Run run, Map<String, Run> byPolicy) {
    Scenario scenario = run.schedule().scenario();
    List<String> header =
        new ArrayList<>(
            Phrases.row("step", IntStream.range(0, scenario.size()).mapToObj(scenario::label)));
    boolean anyRejected = byPolicy.values().stream().anyMatch(Run.Rejected.class::isInstance);
    if (anyRejected) {
      header.add("rejected by");
    }
    HtmlTable table = new HtmlTable(parent, "timeline", header);
    List<Step> steps = run.schedule().steps();
    boolean[] live = new boolean[scenario.size()];
    for (int index = 0; index < steps.size(); index++) {
      Step step = steps.get(index);
      table.row(Integer.toString(index + 1));
      for (int operation = 0; operation < live.length; operation++) {
        if (operation == step.operation()) {
          describe(table.cell(), run, index);
          live[operation] = step.kind() != Step.Kind.RESPOND;
        } else {
          table.cell().addClass(live[operation] ? "live" : "idle");
        }
      }
      if (anyRejected) {
        table.cell().addClass("stops").text(String.join(", ", rejectingAt(index + 1, byPolicy)));
      }
    }
  }

  private static void describe(Element cell, Run run, int index) {
    String word = run.schedule().steps().get(index).kind().word();
    List<Event> events = run.history().events();
    cell.addClass(word).appendText(word + " ");
    if (index < events.size()) {
      addValues(cell, events.get(index));
    } else if (index == events.size()) {
      cell.addClass("refused").appendElement("b").text("rejected");
    } else {
      cell.addClass("unreached");
    }
  }

  private static void addValues(Element cell, Event event) {
    Access access = event.access();
    if (access != null) {
      cell.appendElement("b").text(access.location());
      cell.appendText((event.kind() == Step.Kind.READ ? ": " : " = ") + access.after().name());
    } else if (event.answer() != null) {
      cell.appendElement("b").text(event.answer());
    }
  }

  private static List<String> rejectingAt(int stepNumber, Map<String, Run> byPolicy) {
    return byPolicy.keySet().stream()
        .filter(
            policy ->
                byPolicy.get(policy) instanceof Run.Rejected run && run.stepNumber() == stepNumber)
        .toList();
  }
}
