package io.optimist.stm.internal.agent.report;

import io.optimist.stm.spi.AbortCause;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** The running counts of one atomic method or block. */
final class Tally {
  private final LongAdder attempts = new LongAdder();
  private final LongAdder relaxed = new LongAdder();
  private final LongAdder unrelaxed = new LongAdder();
  private final LongAdder waits = new LongAdder();
  private final Breakdown causes = new Breakdown();
  private final Breakdown fields = new Breakdown();
  private final Breakdown lines = new Breakdown();
  private final Breakdown exceptions = new Breakdown();
  private final Breakdown obstacles = new Breakdown();
  private final Breakdown exposures = new Breakdown();
  private final Breakdown calls = new Breakdown();

  void began() {
    attempts.increment();
  }

  void committedFast() {
    attempts.increment();
    unrelaxed.increment();
  }

  void committedRelaxed() {
    relaxed.increment();
  }

  void committedUnrelaxed(Iterable<String> reasons) {
    unrelaxed.increment();
    for (String reason : reasons) {
      obstacles.count(reason);
    }
  }

  /** Takes the contended fields, each with a line or an empty string. */
  void aborted(AbortCause cause, Map<String, String> contended) {
    causes.count(cause.name());
    for (Map.Entry<String, String> use : contended.entrySet()) {
      fields.count(use.getKey());
      lines.count(use.getValue().isEmpty() ? use.getKey() : use.getKey() + " at " + use.getValue());
    }
  }

  void searchedExposedNodes(String why) {
    exposures.count(why);
  }

  void waited() {
    waits.increment();
  }

  void threw(String exceptionClass) {
    exceptions.count(exceptionClass);
  }

  void wentIrrevocable(String call) {
    calls.count(call);
  }

  MethodCounts read(String method) {
    long relaxedCommits = relaxed.sum();
    long commits = relaxedCommits + unrelaxed.sum();
    Map<String, Long> byCause = causes.read();
    Map<String, Long> byCall = calls.read();
    Map<String, Long> byException = exceptions.read();
    return new MethodCounts(
        method,
        attempts.sum(),
        commits,
        sum(byCause),
        relaxedCommits,
        sum(byCall),
        byCause,
        fields.read(),
        obstacles.read(),
        byCall,
        waits.sum(),
        sum(byException),
        byException,
        lines.read(),
        exposures.read());
  }

  private static long sum(Map<String, Long> counts) {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Counts by name. Counting uses no lambda, which could be linked on a nearly full stack. */
  private static final class Breakdown {
    private final Map<String, LongAdder> counts = new ConcurrentHashMap<>();

    void count(String name) {
      LongAdder count;
      while ((count = counts.get(name)) == null) {
        counts.putIfAbsent(name, new LongAdder());
      }
      count.increment();
    }

    /** Returns the counts, the largest first, and equal ones by name. */
    Map<String, Long> read() {
      Map<String, Long> byName = new TreeMap<>();
      counts.forEach((name, count) -> byName.put(name, count.sum()));
      Map<String, Long> ranked = new LinkedHashMap<>();
      byName.entrySet().stream()
          .sorted(Collections.reverseOrder(Map.Entry.comparingByValue()))
          .forEachOrdered(entry -> ranked.put(entry.getKey(), entry.getValue()));
      return ranked;
    }
  }
}
