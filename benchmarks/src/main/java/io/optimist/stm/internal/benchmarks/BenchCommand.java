package io.optimist.stm.internal.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.optimist.stm.internal.benchmarks.footprint.Memory;
import io.optimist.stm.internal.benchmarks.footprint.StartUp;
import io.optimist.stm.internal.benchmarks.suite.Case;
import io.optimist.stm.internal.benchmarks.suite.JmhRunner;
import io.optimist.stm.internal.benchmarks.suite.Scenario;
import io.optimist.stm.internal.benchmarks.suite.Scenarios;
import io.optimist.stm.internal.lab.launch.Commands;
import io.optimist.stm.internal.lab.launch.Jvm;
import io.optimist.stm.internal.lab.output.ProgressLines;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code stm bench}: measures each case in a JVM of its own, and reports. */
@Command(
    name = "stm bench",
    header = "Measure the default and the policies beside locks and other STMs.",
    description =
        "Takes five or six minutes, or hours with --full. Every iteration's result is"
            + " checked; the exit status is 1 if one is wrong. Tables, JMH's JSON and SVG charts"
            + " go to a folder. Set JAVA_HOME to measure another JDK.",
    abbreviateSynopsis = true,
    sortOptions = false,
    footerHeading = "%nWorkloads:%n")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class BenchCommand implements Callable<Integer> {
  private static final String LOG = "jmh.log";
  private static final int START_UPS_PER_ITERATION = 2;

  @Spec CommandSpec spec;
  @Mixin Selection selection;
  @Mixin Timing timing;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FOLDER",
      description = "Where results go. Default: a new folder in benchmarks/target/results.")
  @Nullable Path output;

  @Option(names = "--dry-run", description = "List the cases, and measure nothing.")
  boolean dryRun;

  @Option(
      names = {"-v", "--verbose"},
      description = "Show JMH's output, which otherwise goes to " + LOG + ".")
  boolean verbose;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private BenchCommand() {}

  /** Runs the command and exits with its status. */
  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    CommandLine commandLine = Commands.of(new BenchCommand());
    StringBuilder footer = new StringBuilder();
    for (Scenario scenario : Scenarios.ALL) {
      footer.append(helpLine(scenario.name(), scenario.description()));
    }
    footer
        .append(helpLine(Selection.MEMORY, "Bytes per object and per transaction"))
        .append(helpLine(Selection.START_UP, "The time that the agent adds to a short program"))
        .append("%nExample:%n  ./stm bench list -c default,relaxed,lazy -t 2");
    commandLine.getCommandSpec().usageMessage().footer(footer.toString());
    return commandLine;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Case> cases = selection.cases();
    JmhRunner runner = timing.runner(selection.mode());
    Duration estimate = cases.stream().map(runner::timeFor).reduce(Duration.ZERO, Duration::plus);
    if (!cases.isEmpty()) {
      say(
          String.format(
              Locale.ROOT,
              "Cases: %,d. Time: about %d min %d s.",
              cases.size(),
              estimate.toMinutes(),
              estimate.toSecondsPart()));
    }
    if (dryRun) {
      cases.forEach(point -> say(point.toString()));
      return ExitCode.OK;
    }

    Path folder = output == null ? newFolder() : output;
    Results results = new Results(folder);
    try (PrintStream log = new PrintStream(folder.resolve(LOG).toFile(), UTF_8)) {
      measure(cases, runner, results, verbose || !runner.profilers().isEmpty() ? System.out : log);
    }
    results.drawCharts();
    if (selection.includes(Selection.MEMORY)) {
      say("Measuring memory");
      results.add(Memory.measure());
    }
    if (selection.includes(Selection.START_UP)) {
      say("Measuring start-up");
      results.add(StartUp.measure(START_UPS_PER_ITERATION * runner.iterations() - 1));
    }
    String tables = selection.page ? results.writePage(runner) : results.tables();
    say("\n" + tables + "Results are in " + folder);
    if (results.failures() > 0) {
      throw new IOException(results.failures() + " of " + cases.size() + " cases failed");
    }
    return ExitCode.OK;
  }

  /** The cases take turns fork by fork, so that a machine whose speed drifts favours none. */
  private void measure(List<Case> cases, JmhRunner runner, Results results, PrintStream log)
      throws IOException {
    for (int fork = 1; fork <= runner.forks(); fork++) {
      if (runner.forks() > 1) {
        say("Fork " + fork + " of " + runner.forks() + ", with the means so far:");
      }
      List<Case> left = cases.stream().filter(point -> !results.hasFailed(point)).toList();
      ProgressLines progress = new ProgressLines(spec.commandLine().getOut(), left.size());
      for (Case point : left) {
        progress.step(point + ": " + measureFork(point, runner, results, log));
      }
    }
  }

  private static String measureFork(Case point, JmhRunner runner, Results results, PrintStream log)
      throws IOException {
    try {
      return results.addFork(point, runner.runFork(point, log)).toString();
    } catch (RunnerException e) {
      return results.fail(point) + ", " + causeOf(e);
    }
  }

  /** JMH hangs what the benchmark threw on its own exception, as suppressed. */
  private static String causeOf(RunnerException failure) {
    Throwable cause = failure.getCause() == null ? failure : failure.getCause();
    Throwable[] thrown = cause.getSuppressed();
    return (thrown.length == 0 ? cause : thrown[0]).toString();
  }

  private static Path newFolder() {
    LocalDateTime now = LocalDateTime.now(ZoneId.systemDefault());
    return Jvm.ownJar()
        .resolveSibling("results")
        .resolve(DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT).format(now));
  }

  private static String helpLine(String name, String description) {
    return String.format("  %-13s %s%%n", name, description);
  }

  private void say(String line) {
    PrintWriter out = spec.commandLine().getOut();
    out.println(line);
    out.flush();
  }
}
