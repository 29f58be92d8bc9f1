package io.optimist.stm.internal.lab.demo;

import io.optimist.stm.datastructures.SequentialIntList;
import io.optimist.stm.internal.lab.launch.Commands;
import io.optimist.stm.internal.lab.launch.PolicyNames;
import io.optimist.stm.internal.lab.output.ProgressLines;
import io.optimist.stm.internal.lab.workload.SetWorkload;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code stm demo}: one sequential list, unprotected, by default and under each policy. */
@Command(
    name = "demo",
    header = "Run one plain linked list unprotected, by default and under each policy.",
    description =
        "Prints throughput, aborts, and whether the final contents match the operations' results."
            + " The row 'default' names no policy, so its JVM switches between a fast phase and a"
            + " tracked one; a note says how its time was split."
            + " Exits with status 1 if they do not under some policy; the unprotected list is"
            + " expected to go wrong.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class DemoCommand implements Callable<Integer> {
  private static final int MAX_THREADS = 256;
  private static final double MIN_SECONDS = 0.01;
  private static final double MAX_SECONDS = 3600;

  @Spec CommandSpec spec;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads that share the list. Default: ${DEFAULT-VALUE}.")
  int threads = Math.max(2, Math.min(8, Runtime.getRuntime().availableProcessors()));

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "Time measured per row, after a warm-up half as long. Default: 2.")
  double seconds = 2;

  DemoCommand() {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    Commands.checkRange(spec, "--threads", threads, 1, MAX_THREADS);
    Commands.checkRange(spec, "--seconds", seconds, MIN_SECONDS, MAX_SECONDS);
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        Locale.ROOT,
        "%s is a sorted linked list with no concurrency code but @Atomic.%n"
            + "Threads: %d. Keys: %d of %,d. Updates: %d%%. Each row runs in a new JVM.%n%n",
        SequentialIntList.class.getSimpleName(),
        threads,
        SetWorkload.PAPER_SIZE,
        2 * SetWorkload.PAPER_SIZE,
        SetWorkload.PAPER_UPDATE_PERCENT);

    List<String> rows = new ArrayList<>(List.of(ForkedTrial.UNPROTECTED));
    rows.addAll(PolicyNames.ALL);
    Map<String, Result> results = new LinkedHashMap<>();
    ProgressLines progress = new ProgressLines(out, rows.size());
    for (String row : rows) {
      progress.step(row);
      results.put(row, ForkedTrial.run(row, threads, Duration.ofMillis(Math.round(seconds * 1e3))));
    }
    out.printf("%n%s", ResultTable.format(results)).flush();
    return exitStatus(results);
  }

  static int exitStatus(Map<String, Result> results) {
    boolean policiesCorrect =
        results.entrySet().stream()
            .filter(row -> !row.getKey().equals(ForkedTrial.UNPROTECTED))
            .allMatch(row -> row.getValue().correct());
    return policiesCorrect ? ExitCode.OK : ExitCode.SOFTWARE;
  }
}
