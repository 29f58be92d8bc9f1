package io.optimist.stm.internal.benchmarks.report;

import io.optimist.stm.internal.benchmarks.suite.Case;
import io.optimist.stm.internal.benchmarks.suite.PhaseProfiler;
import io.optimist.stm.internal.lab.output.Figure;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.util.ListStatistics;

/**
 * The throughput of one case, in operations per millisecond.
 *
 * @param mean the mean of its iterations, or NaN if the case failed
 * @param deviation their standard deviation, or NaN if there was only one
 * @param fastPercent the share of their time in the fast phase, or NaN if that was not measured
 */
public record Score(Case point, double mean, double deviation, double fastPercent) {
  /** The score of a contender that has no phases. */
  Score(Case point, double mean, double deviation) {
    this(point, mean, deviation, Double.NaN);
  }

  /** Returns the score of a case that JMH measured. */
  public static Score of(Case point, RunResult run) {
    ListStatistics rates = new ListStatistics();
    run.getBenchmarkResults().stream()
        .flatMap(fork -> fork.getIterationResults().stream())
        .forEach(iteration -> rates.addValue(rateOf(iteration)));
    return new Score(
        point, rates.getMean(), rates.getStandardDeviation(), PhaseProfiler.fastPercentOf(run));
  }

  /**
   * JMH adds up each thread's own rate. A starved thread that runs a single operation at the very
   * end brings in a full core's rate, so the sum is capped by what was done in the time allowed.
   */
  private static double rateOf(IterationResult iteration) {
    double millis = iteration.getParams().getTime().convertTo(TimeUnit.MILLISECONDS);
    return Math.min(
        iteration.getPrimaryResult().getScore(), iteration.getMetadata().getMeasuredOps() / millis);
  }

  /** Returns the score of a case that gave a wrong result or none. */
  public static Score failure(Case point) {
    return new Score(point, Double.NaN, Double.NaN);
  }

  /** Returns whether the case gave a wrong result or none. */
  public boolean failed() {
    return Double.isNaN(mean);
  }

  Figure figure() {
    return new Figure(mean, deviation);
  }

  String contender() {
    return point.contender().name();
  }

  int threads() {
    return point.threads();
  }

  @Override
  public String toString() {
    return figure().toString();
  }

  /** Splits scores into groups, in order of first appearance. */
  static Collection<List<Score>> groupBy(List<Score> scores, Function<Score, ?> key) {
    return scores.stream()
        .collect(
            Collectors.groupingBy(
                key, LinkedHashMap<Object, List<Score>>::new, Collectors.<Score>toList()))
        .values();
  }

  static List<Integer> threadCounts(List<Score> scores) {
    return scores.stream().map(Score::threads).distinct().sorted().toList();
  }
}
