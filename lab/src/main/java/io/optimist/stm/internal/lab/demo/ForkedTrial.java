package io.optimist.stm.internal.lab.demo;

import io.optimist.stm.Stm;
import io.optimist.stm.datastructures.SequentialIntList;
import io.optimist.stm.internal.lab.launch.Jvm;
import io.optimist.stm.internal.lab.launch.PolicyNames;
import io.optimist.stm.internal.lab.workload.PhaseTimes;
import io.optimist.stm.internal.lab.workload.SetWorkload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Both ends of running a {@link Trial} in a new JVM, since a JVM has one policy for life. */
final class ForkedTrial {
  /** The row that runs no transaction. Every other row has one of the {@link PolicyNames}. */
  static final String UNPROTECTED = "unprotected";

  private static final Duration THREAD_PATIENCE = Duration.ofSeconds(5);
  private static final Duration JVM_PATIENCE = Duration.ofSeconds(60);

  private ForkedTrial() {}

  /** The parent's end: starts the JVM and collects its result. */
  static Result run(String row, int threads, Duration measured)
      throws IOException, InterruptedException {
    Path report = Files.createTempFile("stm-demo", ".properties");
    report.toFile().deleteOnExit();
    List<String> arguments =
        new ArrayList<>(
            row.equals(UNPROTECTED) ? Jvm.unprotectedOptions() : PolicyNames.jvmOptions(row));
    arguments.addAll(List.of("-cp", Jvm.ownJar().toString(), ForkedTrial.class.getName()));
    arguments.addAll(
        List.of(row, Integer.toString(threads), measured.toString(), report.toString()));

    Process jvm = Jvm.start(arguments);
    Duration limit = measured.multipliedBy(2).plus(JVM_PATIENCE);
    if (!jvm.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS)) {
      jvm.destroyForcibly().waitFor();
      return Result.brokeDown("its JVM did not finish in " + limit.toSeconds() + " s");
    }
    return jvm.exitValue() == 0
        ? Result.read(report)
        : Result.brokeDown("its JVM exited with status " + jvm.exitValue());
  }

  /** The child's end. Takes the row, the thread count, the duration and the file to report to. */
  public static void main(String[] args) throws IOException, InterruptedException {
    SetWorkload workload =
        new SetWorkload(
            new SequentialIntList(), SetWorkload.PAPER_SIZE, SetWorkload.PAPER_UPDATE_PERCENT);
    Result result =
        new Trial(workload, () -> Stm.stats().aborts(), PhaseTimes::soFar, THREAD_PATIENCE)
            .run(Integer.parseInt(args[1]), Duration.parse(args[2]));
    String actual = PolicyNames.inUse().orElse(UNPROTECTED);
    (actual.equals(args[0]) ? result : Result.brokeDown("it ran as " + actual))
        .write(Path.of(args[3]));
  }
}
