package io.optimist.stm.internal.benchmarks.suite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.openjdk.jmh.annotations.Mode.Throughput;

import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.UnCloseablePrintStream;

/**
 * Has JMH measure one fork of one case at a time, since contenders differ in their JVM's options.
 *
 * @param forks how many the caller is to run of each case
 * @param warmups the iterations before an STM is measured
 * @param plainWarmups the same for code with no STM, which the JIT compiler is done with sooner
 * @param profilers JMH profilers, each as {@code name} or {@code name:options}
 */
public record JmhRunner(
    int forks,
    int warmups,
    int plainWarmups,
    int iterations,
    Duration iteration,
    List<String> jvmOptions,
    List<String> profilers) {

  /** A fixed heap, so that no contender pays for growing it. */
  private static final List<String> HEAP = List.of("-Xms2g", "-Xmx2g");

  private static final int CROWD = 10;
  private static final Duration FORK_COST = Duration.ofMillis(500);
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  /** Returns roughly how long a case takes. */
  public Duration timeFor(Case point) {
    return timeForFork(point).multipliedBy(forks);
  }

  /**
   * Returns the case's throughput in one new JVM, in operations per millisecond.
   *
   * @throws RunnerException if its result was wrong, it threw, or it had to be stopped
   */
  public RunResult runFork(Case point, PrintStream log) throws IOException, RunnerException {
    PrintStream shared = new UnCloseablePrintStream(log, UTF_8);
    Runner runner =
        new Runner(
            options(point), OutputFormatFactory.createFormatInstance(shared, VerboseMode.NORMAL));
    // JMH only interrupts a stuck thread, which ends no livelock.
    long limit = timeForFork(point).multipliedBy(3).plus(PATIENCE).toSeconds();
    CompletableFuture<Boolean> finished =
        new CompletableFuture<Boolean>().completeOnTimeout(false, limit, TimeUnit.SECONDS);
    CompletableFuture<Void> watchdog =
        finished.thenAccept(
            inTime -> {
              if (!inTime) {
                log.println("Stopping the JVM after " + limit + " s.");
                ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly);
              }
            });
    try {
      return runner.runSingle();
    } finally {
      finished.complete(true);
      watchdog.join();
    }
  }

  private Duration timeForFork(Case point) {
    return iterationOf(point).multipliedBy((long) warmupsOf(point) + iterations).plus(FORK_COST);
  }

  private int warmupsOf(Case point) {
    return point.contender().isTransactional() ? warmups : plainWarmups;
  }

  /** A crowded run gets longer iterations, so that every thread has several turns in each. */
  private Duration iterationOf(Case point) {
    int threadsPerCore = point.threads() / Runtime.getRuntime().availableProcessors();
    return iteration.multipliedBy(Math.max(1, threadsPerCore / CROWD));
  }

  private Options options(Case point) throws IOException {
    List<String> jvm = new ArrayList<>(HEAP);
    jvm.addAll(point.contender().jvmOptions());
    jvm.addAll(jvmOptions);
    TimeValue length = TimeValue.milliseconds(iterationOf(point).toMillis());
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(WorkloadBenchmark.class.getName()))
            .param("workload", point.scenario().name())
            .param("contender", point.contender().name())
            .param("size", Integer.toString(point.size()))
            .param("updates", Integer.toString(point.updates()))
            .param("threads", Integer.toString(point.threads()))
            .param("afterGc", Boolean.toString(point.afterGc()))
            .threads(point.workers())
            .mode(Throughput)
            .timeUnit(TimeUnit.MILLISECONDS)
            .forks(1)
            .warmupIterations(warmupsOf(point))
            .warmupTime(length)
            .measurementIterations(iterations)
            .measurementTime(length)
            .jvmArgs(jvm.toArray(String[]::new))
            .shouldFailOnError(true);
    if (point.contender().isDefault()) {
      options.addProfiler(PhaseProfiler.class);
    }
    for (String profiler : profilers) {
      String[] parts = profiler.split(":", 2);
      options.addProfiler(parts[0], parts.length == 2 ? parts[1] : "");
    }
    return options.build();
  }
}
