package io.optimist.stm.internal.lab.schedules.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.optimist.stm.internal.lab.output.Json;
import io.optimist.stm.internal.lab.schedules.explore.Bounds;
import io.optimist.stm.internal.lab.schedules.explore.Tally;
import io.optimist.stm.internal.lab.schedules.file.ScriptWriter;
import io.optimist.stm.internal.lab.schedules.model.Cost;
import io.optimist.stm.internal.lab.schedules.model.Run;
import io.optimist.stm.internal.lab.schedules.model.Verdict;
import java.util.List;

/** The findings for programs. docs/schedules.md describes each member. */
public final class JsonReport {
  private static final int VERSION = 1;

  private JsonReport() {}

  public static String of(Findings findings) {
    ObjectNode json =
        Json.object()
            .put("version", VERSION)
            .put("set", findings.setClass())
            .put("split", findings.split());
    ObjectNode outcomes = json.putObject("named");
    ObjectNode details = json.putObject("details");
    for (Findings.Named named : findings.named()) {
      ObjectNode words = outcomes.putObject(named.name());
      named.byPolicy().forEach((policy, run) -> words.put(policy, Phrases.outcome(run)));
      ObjectNode detail = accepted(named.unprotected());
      ObjectNode reasons = detail.putObject("policies");
      named.byPolicy().forEach((policy, run) -> reasons.put(policy, Phrases.explanation(run)));
      details.set(named.name(), detail);
    }
    json.putArray("explored").addAll(findings.spaces().stream().map(JsonReport::space).toList());
    return Json.write(json);
  }

  private static ObjectNode space(Findings.Space space) {
    Bounds bounds = space.bounds();
    ObjectNode json =
        Json.object()
            .put("operations", bounds.operations())
            .put("keys", bounds.keys())
            .put("seed", bounds.isExhaustive() ? null : Long.valueOf(bounds.seed()))
            .put("schedules", space.unprotected().accepted());
    for (Verdict.Criterion criterion : Verdict.Criterion.values()) {
      json.put(criterion.jsonName, space.unprotected().count(criterion));
    }
    ObjectNode policies = json.putObject("policies");
    space.rows().forEach((policy, tally) -> policies.set(policy, tally(tally)));
    return json;
  }

  private static ObjectNode tally(Tally tally) {
    ObjectNode json =
        Json.object()
            .put("correctAccepted", tally.correct())
            .put("incorrectAccepted", tally.incorrect())
            .put("notSerializable", tally.notSerializable());
    ObjectNode costs = json.putObject("costs");
    tally.costs().forEach((type, cost) -> costs.set(type.word(), cost(cost)));
    Run.Accepted example = tally.counterExample();
    json.set("counterExample", example == null ? json.nullNode() : accepted(example));
    json.putArray("correctRejected").addAll(tally.misses().stream().map(JsonReport::miss).toList());
    return json;
  }

  private static ObjectNode cost(Cost cost) {
    return Json.object()
        .put("meanWrites", cost.meanStores())
        .put("mostWrites", cost.mostStores())
        .put("meanCas", cost.meanCas())
        .put("mostCas", cost.mostCas());
  }

  private static ObjectNode miss(Tally.Miss miss) {
    return Json.object()
        .put("reason", miss.smallest().reason())
        .put("count", miss.count())
        .put("file", ScriptWriter.write(miss.smallest().schedule()));
  }

  private static ObjectNode accepted(Run.Accepted run) {
    ObjectNode json = Json.object();
    for (Verdict.Criterion criterion : Verdict.Criterion.values()) {
      json.put(criterion.jsonName, run.verdict().meets(criterion));
    }
    json.put("fault", run.verdict().fault());
    List<String> names = run.history().scenario().names();
    ArrayNode events = json.putArray("events");
    run.history().events().forEach(event -> events.add(names.get(event.operation()) + " " + event));
    return json.put("file", ScriptWriter.write(run.schedule()));
  }
}
