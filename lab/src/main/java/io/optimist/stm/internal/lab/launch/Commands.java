package io.optimist.stm.internal.lab.launch;

import java.io.IOException;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** How every command of {@code ./stm} reports bad input and failure. */
public final class Commands {
  private Commands() {}

  /** Returns a command line for a picocli command. */
  public static CommandLine of(Object command) {
    return new CommandLine(command)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((problem, unused) -> reportMisuse(problem))
        .setExecutionExceptionHandler(Commands::reportFailure);
  }

  /** Refuses an option's value unless it is in a range, ends included. */
  public static <T extends Comparable<T>> void checkRange(
      CommandSpec spec, String option, T value, T least, T most) {
    if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
      throw new ParameterException(
          spec.commandLine(), option + " must be from " + least + " to " + most + ", not " + value);
    }
  }

  private static int reportMisuse(ParameterException problem) {
    CommandLine command = problem.getCommandLine();
    command.getErr().println("stm: " + describe(problem));
    UnmatchedArgumentException.printSuggestions(problem, command.getErr());
    command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.USAGE;
  }

  /** Where a command is expected, picocli would speak of an unmatched argument. */
  private static String describe(ParameterException problem) {
    if (!(problem instanceof UnmatchedArgumentException unmatched)
        || unmatched.getUnmatched().isEmpty()
        || problem.getCommandLine().getSubcommands().isEmpty()) {
      return String.valueOf(problem.getMessage());
    }
    String word = unmatched.getUnmatched().get(0);
    if (word.startsWith("-")) {
      return "unknown option '" + word + "'; a command's options go after its name";
    }
    String hint = word.endsWith(".java") ? "; to run it, type ./stm run " + word : "";
    return "unknown command '" + word + "'" + hint;
  }

  private static int reportFailure(Exception problem, CommandLine command, ParseResult unused)
      throws Exception {
    if (!(problem instanceof IOException)) {
      throw problem;
    }
    command.getErr().println("stm: " + problem.getMessage());
    return ExitCode.SOFTWARE;
  }
}
