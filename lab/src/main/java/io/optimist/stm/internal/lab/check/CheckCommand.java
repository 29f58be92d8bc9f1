package io.optimist.stm.internal.lab.check;

import io.optimist.stm.internal.checker.BadInputException;
import io.optimist.stm.internal.checker.Checker;
import io.optimist.stm.internal.checker.Finding;
import io.optimist.stm.internal.checker.Options;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code stm check}: finds mistakes in compiled classes. */
@Command(
    name = "check",
    header = "Find mistakes in the use of transactions, without running anything.",
    description =
        "Exits with 0 if it finds none, 1 if it finds some, and 2 if the input is bad. The rules are in docs/checker.md.",
    abbreviateSynopsis = true,
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  ./stm check target/classes",
      "  ./stm check --format sarif --suppress runs-alone -cp model.jar app.jar"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class CheckCommand implements Callable<Integer> {
  private static final int FOUND = 1;

  @Spec CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "CLASSES_OR_JARS",
      description = "Folders, jars and class files, which are checked as one program.")
  List<Path> inputs;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "One of ${COMPLETION-CANDIDATES}. Default: text.")
  Format format = Format.text;

  @Option(
      names = {"-cp", "-classpath", "--class-path"},
      paramLabel = "PATH",
      description = "Folders and jars that are consulted, but not checked.")
  String classPath = "";

  @Option(
      names = "--suppress",
      paramLabel = "RULE[:FILE[:LINE]]",
      split = ",",
      hideParamSyntax = true,
      description = "Leave these findings out. A * stands for any characters.")
  List<String> suppress = new ArrayList<>();

  @Option(
      names = "--source-root",
      paramLabel = "FOLDER",
      description = "Put this before each file's path, such as src/main/java.")
  Path sourceRoot = Path.of("");

  @Option(
      names = "--atomic",
      paramLabel = "PATTERNS",
      split = ",",
      hideParamSyntax = true,
      description = "The value of stm.atomic.")
  List<String> atomic = new ArrayList<>();

  @Option(
      names = "--annotations",
      paramLabel = "NAMES",
      split = ",",
      hideParamSyntax = true,
      description = "The value of stm.annotations.")
  List<String> annotations = new ArrayList<>();

  @Option(
      names = "--untracked",
      paramLabel = "PATTERNS",
      split = ",",
      hideParamSyntax = true,
      description = "The value of stm.untracked.")
  List<String> untracked = new ArrayList<>();

  CheckCommand() {}

  @Override
  public Integer call() {
    List<Path> dependencies =
        Stream.of(classPath.split(File.pathSeparator, -1))
            .filter(entry -> !entry.isEmpty())
            .map(Path::of)
            .toList();
    List<Finding> findings;
    try {
      findings =
          Checker.check(
              inputs, dependencies, new Options(atomic, annotations, untracked, suppress));
    } catch (BadInputException e) {
      spec.commandLine().getErr().println("stm: " + e.getMessage());
      return ExitCode.USAGE;
    }
    spec.commandLine()
        .getOut()
        .print(format.write(findings.stream().map(this::belowSourceRoot).toList()));
    spec.commandLine().getOut().flush();
    return findings.isEmpty() ? ExitCode.OK : FOUND;
  }

  private Finding belowSourceRoot(Finding finding) {
    String root = sourceRoot.toString().replace(File.separatorChar, '/');
    return root.isEmpty()
        ? finding
        : new Finding(
            root + "/" + finding.file(), finding.line(), finding.rule(), finding.message());
  }
}
