package io.optimist.stm.internal.lab.demo;

import io.optimist.stm.internal.lab.demo.Result.Speed;
import io.optimist.stm.internal.lab.launch.PolicyNames;
import io.optimist.stm.internal.lab.output.TextTable;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Lays the demo's results out as text. */
final class ResultTable {
  private ResultTable() {}

  /** Returns a line for each row, in the map's order, and a note on how to read them. */
  static String format(Map<String, Result> rows) {
    TextTable table =
        new TextTable(List.of("policy", "operations/s", "aborts", "final contents"))
            .alignRight(1, 3);
    rows.forEach((row, result) -> table.add(cells(row, result)));
    StringBuilder text = new StringBuilder(table.toString());
    text.append(
        String.format(
            "%nCorrect means sorted, and holding exactly the keys that the successful%n"
                + "inserts and removes add up to.%n"));
    Result byDefault = rows.get(PolicyNames.DEFAULT);
    if (byDefault != null && byDefault.speed() != null) {
      text.append(phaseNote(Math.round(byDefault.speed().fastPercent())));
    }
    Result unprotected = rows.get(ForkedTrial.UNPROTECTED);
    if (unprotected != null && unprotected.correct()) {
      text.append(String.format("No race hit the unprotected list this time; try a longer run.%n"));
    }
    return text.toString();
  }

  private static String phaseNote(long fastPercent) {
    return String.format(
        Locale.ROOT,
        "The default names no policy, and switches engines by their measured speed.%n"
            + "It spent %d%% of its time in the fast phase and %d%% in the tracked one.%n",
        fastPercent,
        100 - fastPercent);
  }

  private static List<String> cells(String row, Result result) {
    String verdict = result.correct() ? "correct" : "WRONG: " + result.problem();
    Speed speed = result.speed();
    if (speed == null) {
      return List.of(row, "-", "-", verdict);
    }
    String aborts = row.equals(ForkedTrial.UNPROTECTED) ? "-" : grouped(speed.aborts());
    return List.of(row, grouped(Math.round(speed.operationsPerSecond())), aborts, verdict);
  }

  private static String grouped(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }
}
