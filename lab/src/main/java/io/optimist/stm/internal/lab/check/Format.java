package io.optimist.stm.internal.lab.check;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.optimist.stm.internal.checker.Checker;
import io.optimist.stm.internal.checker.Finding;
import io.optimist.stm.internal.lab.output.Json;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/** The ways to print findings, named as they are typed. */
enum Format {
  text,
  json,
  sarif;

  String write(List<Finding> findings) {
    return switch (this) {
      case text -> asText(findings);
      case json -> Json.write(Map.of("findings", findings));
      case sarif -> Json.write(asSarif(findings));
    };
  }

  /** Each finding is one line, in the form of a compiler's, which editors can jump from. */
  private static String asText(List<Finding> findings) {
    StringBuilder lines = new StringBuilder();
    for (Finding finding : findings) {
      String place = finding.file() + (finding.line() > 0 ? ":" + finding.line() : "");
      lines.append(String.format("%s: %s: %s%n", place, finding.rule(), finding.message()));
    }
    int count = findings.size();
    return lines
        + (count == 0 ? "No findings." : count == 1 ? "1 finding." : count + " findings.")
        + System.lineSeparator();
  }

  private static ObjectNode asSarif(List<Finding> findings) {
    ObjectNode log =
        Json.object()
            .put("$schema", "https://json.schemastore.org/sarif-2.1.0.json")
            .put("version", "2.1.0");
    ObjectNode run = log.putArray("runs").addObject();
    ArrayNode rules =
        run.putObject("tool").putObject("driver").put("name", "Optimist STM").putArray("rules");
    Checker.rules()
        .forEach(
            (id, summary) ->
                rules.addObject().put("id", id).putObject("shortDescription").put("text", summary));
    ArrayNode results = run.putArray("results");
    for (Finding finding : findings) {
      ObjectNode result = results.addObject().put("ruleId", finding.rule());
      result.put("level", finding.rule().equals("runs-alone") ? "warning" : "error");
      result.putObject("message").put("text", finding.message());
      ObjectNode location = result.putArray("locations").addObject().putObject("physicalLocation");
      String uri = URLEncoder.encode(finding.file(), StandardCharsets.UTF_8);
      location
          .putObject("artifactLocation")
          .put("uri", uri.replace("%2F", "/").replace("+", "%20"));
      if (finding.line() > 0) {
        location.putObject("region").put("startLine", finding.line());
      }
    }
    return log;
  }
}
