package io.optimist.stm.internal.benchmarks;

import static java.util.Objects.requireNonNullElse;

import io.optimist.stm.internal.benchmarks.suite.JmhRunner;
import io.optimist.stm.internal.benchmarks.suite.Mode;
import io.optimist.stm.internal.lab.launch.Commands;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say how to measure. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class Timing {
  private static final int MAX_REPEATS = 1_000;

  @Spec(Spec.Target.MIXEE)
  CommandSpec spec;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "The length of an iteration. Default: 0.3; 0.2 with --page; 1 with --full.")
  @Nullable Double seconds;

  @Option(
      names = "--warmups",
      paramLabel = "N",
      description =
          "Iterations before measuring. Default: 4 for an STM and 2 for other code; 10 and 4"
              + " with --page; 3 with --full.")
  @Nullable Integer warmups;

  @Option(
      names = "--iterations",
      paramLabel = "N",
      description = "Iterations measured. Default: 3; 4 with --page; 5 with --full.")
  @Nullable Integer iterations;

  @Option(
      names = "--forks",
      paramLabel = "N",
      description = "JVMs per case. The cases take turns. Default: ${DEFAULT-VALUE}.")
  int forks = 1;

  @Option(
      names = {"-J", "--jvm-option"},
      paramLabel = "OPTION",
      description = "An option for each case's JVM, such as -J=-XX:+UseParallelGC.")
  List<String> jvmOptions = new ArrayList<>();

  @Option(
      names = "--profiler",
      paramLabel = "NAME",
      description = "A JMH profiler, such as gc or stack:lines=3. Implies --verbose.")
  List<String> profilers = new ArrayList<>();

  /** Returns a runner, or refuses the options. */
  JmhRunner runner(Mode mode) {
    double length = requireNonNullElse(seconds, mode.seconds);
    int forStms = requireNonNullElse(warmups, mode.warmups);
    int forOthers = requireNonNullElse(warmups, mode.plainWarmups);
    int measured = requireNonNullElse(iterations, mode.iterations);
    Commands.checkRange(spec, "--seconds", length, 0.01, 300.0);
    Commands.checkRange(spec, "--warmups", forStms, 0, MAX_REPEATS);
    Commands.checkRange(spec, "--iterations", measured, 1, MAX_REPEATS);
    Commands.checkRange(spec, "--forks", forks, 1, MAX_REPEATS);
    Duration iteration = Duration.ofMillis(Math.round(length * 1e3));
    return new JmhRunner(forks, forStms, forOthers, measured, iteration, jvmOptions, profilers);
  }
}
