package io.optimist.stm.internal.lab.run;

import io.optimist.stm.internal.lab.launch.Jvm;
import io.optimist.stm.internal.policy.BuiltInPolicies;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code stm run}: {@code java} with the agent's flag added. */
@Command(
    name = "run",
    header = "Run a Java file, a class or a jar under the agent.",
    description =
        "As with java, options go before PROGRAM, and all that follows it is the program's own. It"
            + " gets this terminal's input and output, and its exit status is passed on. Further"
            + " options for java come from the JDK_JAVA_OPTIONS variable.",
    abbreviateSynopsis = true,
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  ./stm run --policy relaxed --report My.java first second",
      "  ./stm run -Dstm.rerun -cp target/classes com.example.Main"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class RunCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--policy",
      paramLabel = "NAME",
      completionCandidates = PolicyNames.class,
      description = "One of ${COMPLETION-CANDIDATES}. Default: progressive, with the fast path.")
  @Nullable String policy;

  @Option(names = "--report", description = "At exit, print commits and aborts for each method.")
  boolean report;

  @Option(
      names = {"-cp", "-classpath", "--class-path"},
      paramLabel = "PATH",
      description = "Folders and jars with classes. Default: the CLASSPATH variable.")
  @Nullable String classPath;

  @Option(
      names = "-D",
      paramLabel = "NAME[=VALUE]",
      description = "A system property, such as -Dstm.rerun; see docs/configuration.md.")
  List<String> properties = new ArrayList<>();

  @Option(names = "-X", paramLabel = "OPTION", description = "As for java, such as -Xmx1g.")
  List<String> extraOptions = new ArrayList<>();

  @Option(names = "-ea", description = "Enable assertions.")
  boolean assertions;

  @Option(names = "-jar", hidden = true, description = "Allowed before a jar, as with java.")
  boolean jar;

  @Parameters(
      index = "0",
      paramLabel = "PROGRAM",
      description =
          "A .java file whose first class has main, a class's name, or an executable jar.")
  String program;

  @Parameters(index = "1..*", paramLabel = "ARG", description = "Arguments for main.")
  List<String> programArguments = new ArrayList<>();

  RunCommand() {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<String> arguments = new ArrayList<>();
    properties.forEach(property -> arguments.add("-D" + property));
    extraOptions.forEach(option -> arguments.add("-X" + option));
    if (assertions) {
      arguments.add("-ea");
    }
    if (report) {
      arguments.add("-Dstm.report");
    }
    arguments.addAll(Jvm.agentOptions(policy));
    arguments.addAll(new Program(spec.commandLine(), program, classPath).javaArguments());
    arguments.addAll(programArguments);
    warnOfMisplacedArguments();
    return Jvm.start(arguments).waitFor();
  }

  /** They are passed on all the same, since the program may want them. */
  private void warnOfMisplacedArguments() {
    for (int index = 0; index < programArguments.size(); index++) {
      String argument = programArguments.get(index);
      boolean policyFollows =
          index + 1 < programArguments.size() && isPolicy("", programArguments.get(index + 1));
      if (argument.equals("--report")
          || argument.startsWith("-Dstm.")
          || isPolicy("--policy=", argument)
          || (argument.equals("--policy") && policyFollows)) {
        warn(argument + " goes to the program; to give it to stm, put it before " + program);
      } else if (index == 0 && argument.endsWith(".java") && program.endsWith(".java")) {
        warn(argument + " goes to the program; to run several files, compile them and use -cp");
      }
    }
  }

  private static boolean isPolicy(String prefix, String argument) {
    return BuiltInPolicies.names().stream().anyMatch(name -> argument.equals(prefix + name));
  }

  private void warn(String message) {
    spec.commandLine().getErr().println("stm: " + message);
  }

  /** The names that the help lists. Judging a name is left to the agent. */
  static final class PolicyNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return BuiltInPolicies.names().iterator();
    }
  }
}
