package io.optimist.stm.internal.agent.report;

import io.optimist.stm.internal.runtime.setup.Installation;
import java.io.PrintStream;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The counts of every atomic method that has run. Running it prints them. */
final class Report implements Runnable {
  private final Map<String, Tally> tallies = new ConcurrentHashMap<>();

  /** A test runner replaces the stream with one that is deaf by the time the JVM exits. */
  private final PrintStream err = System.err;

  private volatile boolean incomplete;

  Tally tally(String method) {
    Tally tally;
    while ((tally = tallies.get(method)) == null) {
      tallies.putIfAbsent(method, new Tally());
    }
    return tally;
  }

  void noteLoss() {
    incomplete = true;
  }

  /** Returns the rows, the most troubled first. */
  List<MethodCounts> rows() {
    return tallies.entrySet().stream()
        .map(entry -> entry.getValue().read(entry.getKey()))
        .sorted(
            Comparator.comparingLong((MethodCounts row) -> row.aborts() + row.irrevocable())
                .thenComparingLong(MethodCounts::commits)
                .reversed()
                .thenComparing(MethodCounts::method))
        .toList();
  }

  String text() {
    return ReportText.of(Installation.policy().name(), rows(), incomplete);
  }

  @Override
  public void run() {
    err.print(text());
    err.flush();
  }
}
