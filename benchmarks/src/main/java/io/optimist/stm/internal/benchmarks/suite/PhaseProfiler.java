package io.optimist.stm.internal.benchmarks.suite;

import io.optimist.stm.internal.lab.workload.PhaseTimes;
import java.util.List;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.ScalarResult;

/** Adds to each iteration's results the share of its time that was spent in the fast phase. */
public final class PhaseProfiler implements InternalProfiler {
  private static final String LABEL = "fastPhase";

  private PhaseTimes before = new PhaseTimes(0, 0);

  /** JMH makes one in each JVM. */
  public PhaseProfiler() {}

  /** Returns the mean percentage of a run, or NaN if it ran without this profiler. */
  public static double fastPercentOf(RunResult run) {
    Result<?> share = run.getSecondaryResults().get(LABEL);
    return share == null ? Double.NaN : share.getScore();
  }

  @Override
  public String getDescription() {
    return "The fast phase's share of the time";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
    before = PhaseTimes.soFar();
  }

  @Override
  public List<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    double percent = PhaseTimes.soFar().fastPercentSince(before);
    return List.of(new ScalarResult(LABEL, percent, "%", AggregationPolicy.AVG));
  }
}
