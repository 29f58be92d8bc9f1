package io.optimist.stm.internal.lab.simulate;

import io.optimist.stm.datastructures.SequentialIntList;
import io.optimist.stm.internal.lab.schedules.PolicyOption;
import io.optimist.stm.internal.lab.schedules.SetSource;
import io.optimist.stm.internal.lab.schedules.model.Refusal;
import io.optimist.stm.internal.lab.simulate.experiment.Plan;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code stm simulate}: the paper's throughput experiment, on virtual cores. */
@Command(
    name = "simulate",
    header = "Simulate the paper's throughput experiment on up to 64 virtual cores.",
    description =
        "Runs the woven code under each policy in virtual time, where each step has a price and a cache"
            + " line that another core wrote costs more. The same seed gives the same standard output."
            + " The status is 1 if a set gave a wrong answer.",
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  ./stm simulate --policy relaxed,elastic --updates 50 --price transfer=100",
      "  ./stm simulate --set MySet.java"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class SimulateCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--policy",
      paramLabel = "NAME",
      split = ",",
      description =
          "A built-in policy, one of your own, or 'unprotected'. Default: the five built in.")
  List<String> policies = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "CLASS",
      description = "Your own set: a class name or a .java file. Default: the paper's sorted list.")
  String set = SequentialIntList.class.getName();

  @Option(
      names = "--class-path",
      paramLabel = "PATH",
      description = "Where your set and policy are. Default: the CLASSPATH variable.")
  String classPath = System.getenv().getOrDefault("CLASSPATH", "");

  @Mixin PlanOptions options;

  @Option(
      names = "--no-check",
      description = "Do not compare the model with real runs on 1 and 2 threads.")
  boolean noCheck;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FOLDER",
      description = "Where the charts and results.md go. Default: ${DEFAULT-VALUE}.")
  Path output = Path.of("target", "simulation");

  @Override
  public Integer call() throws IOException, InterruptedException {
    try {
      return simulate();
    } catch (Refusal refusal) {
      spec.commandLine().getErr().println("stm: " + refusal.getMessage());
      return ExitCode.USAGE;
    }
  }

  private int simulate() throws IOException, InterruptedException {
    List<String> names = PolicyOption.names(policies, spec.commandLine());
    SetSource source = SetSource.of(set, classPath);
    Plan plan = options.plan(spec, source.className());
    makeFolder();
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Runner runner = new Runner(plan, source.classPath(), err);
    Results results = new Results(plan, runner.simulate(names));
    out.print(TextReport.of(results));
    out.println("\nCharts of the simulation: " + ChartPage.write(results, output));
    out.flush();
    if (!results.faults().isEmpty()) {
      return 1;
    }
    if (!noCheck) {
      // Real times differ from run to run, so they stay out of the standard output.
      err.print(TextReport.ofCheck(results, runner.runForReal(names)));
      err.flush();
    }
    return 0;
  }

  /** A name that is not built in may be a class's, so its case is kept. The agent judges it. */

  /** Finds out now what would otherwise fail after a long simulation. */
  private void makeFolder() {
    try {
      Files.createDirectories(output);
    } catch (IOException e) {
      throw new ParameterException(
          spec.commandLine(), "--output needs a folder, and " + output + " cannot be one", e);
    }
  }
}
