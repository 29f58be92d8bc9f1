package io.optimist.stm.internal.lab.schedules;

import io.optimist.stm.datastructures.SequentialIntList;
import io.optimist.stm.internal.lab.schedules.explore.Bounds;
import io.optimist.stm.internal.lab.schedules.file.PaperSchedules;
import io.optimist.stm.internal.lab.schedules.file.ScriptParser;
import io.optimist.stm.internal.lab.schedules.model.Refusal;
import io.optimist.stm.internal.lab.schedules.model.Script;
import io.optimist.stm.internal.lab.schedules.report.Findings;
import io.optimist.stm.internal.lab.schedules.report.HtmlReport;
import io.optimist.stm.internal.lab.schedules.report.JsonReport;
import io.optimist.stm.internal.lab.schedules.report.TextReport;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code stm schedules}: which interleavings each policy accepts, and whether they are correct. */
@Command(
    name = "schedules",
    header = "Show which schedules of a set's operations each policy accepts.",
    description =
        "Steps the woven code under each policy, one read or write at a time. A schedule is"
            + " rejected if an operation aborts or blocks. With no FILE and no --all, it replays the"
            + " paper's three schedules. The status is 1 if a policy accepts an incorrect schedule.",
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  ./stm schedules my.schedule --html my.html",
      "  ./stm schedules --all --set MySet.java --policy relaxed"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class SchedulesCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "Schedules to replay; see docs/schedules.md.")
  List<Path> files = new ArrayList<>();

  @Mixin SpaceOptions space;

  @Option(
      names = "--split",
      description = "Begin each transaction at its invocation, and make its commit a step.")
  boolean split;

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

  @Option(names = "--format", paramLabel = "text|json", description = "Default: text.")
  String format = "text";

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also draw the findings on one page.")
  @Nullable Path html;

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Bounds> spaces = space.spaces(spec);
    boolean json = format.strip().equalsIgnoreCase("json");
    if (!json && !format.strip().equalsIgnoreCase("text")) {
      throw misuse("--format must be text or json, not " + format);
    }
    checkPage();
    Findings findings;
    try {
      findings = find(spaces);
    } catch (Refusal refusal) {
      spec.commandLine().getErr().println("stm: " + refusal.getMessage());
      return ExitCode.USAGE;
    }
    PrintWriter out = spec.commandLine().getOut();
    out.print(json ? JsonReport.of(findings) : TextReport.of(findings));
    out.flush();
    if (html != null) {
      try {
        Files.writeString(html, HtmlReport.of(findings));
      } catch (IOException e) {
        throw new IOException("cannot write " + html + ": " + e, e);
      }
    }
    return findings.anyIncorrectAccepted() ? 1 : 0;
  }

  private Findings find(List<Bounds> spaces) throws IOException, InterruptedException {
    List<Script> scripts = files.isEmpty() && spaces.isEmpty() ? PaperSchedules.all() : scripts();
    SetSource source = SetSource.of(set, classPath);
    Fork fork = new Fork(source.className(), source.classPath(), split);
    List<String> names = PolicyOption.names(policies, spec.commandLine());
    Explorer explorer = new Explorer(fork, names, spec.commandLine().getErr());
    return new Findings(
        fork.setClass(),
        split,
        names,
        scripts.isEmpty() ? List.of() : explorer.replay(scripts),
        spaces.isEmpty() ? List.of() : explorer.explore(spaces));
  }

  private List<Script> scripts() {
    Map<String, Script> byName = new LinkedHashMap<>();
    for (Path file : files) {
      Script script = ScriptParser.read(file);
      if (byName.put(script.name(), script) != null) {
        throw misuse("two schedules are named '" + script.name() + "'; rename " + file);
      }
    }
    return List.copyOf(byName.values());
  }

  /** A name that is not built in may be a class's, so its case is kept. The agent judges it. */

  /** Finds out now what would otherwise fail after a long exploration. */
  private void checkPage() throws IOException {
    if (html == null) {
      return;
    }
    Path folder = html.toAbsolutePath().getParent();
    if (Files.isDirectory(html) || folder == null || !Files.isDirectory(folder)) {
      throw misuse("--html needs a file in a folder that exists, not " + html);
    }
    for (Path file : files) {
      if (Files.exists(html) && Files.exists(file) && Files.isSameFile(html, file)) {
        throw misuse("--html would overwrite the schedule " + file);
      }
    }
  }

  private ParameterException misuse(String message) {
    return new ParameterException(spec.commandLine(), message);
  }
}
