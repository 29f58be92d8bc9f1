package io.optimist.stm.internal.lab;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import picocli.CommandLine.UnmatchedArgumentException;

/** {@code stm help}. Unlike picocli's own, it answers a misspelt command with the nearest one. */
@Command(
    name = "help",
    header = "List the commands, or explain one.",
    description = "Does the same as --help after a command.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class HelpCommand implements Runnable {
  @Spec CommandSpec spec;

  @Parameters(arity = "0..1", paramLabel = "COMMAND", description = "The command to explain.")
  @Nullable String name;

  @Override
  public void run() {
    CommandLine stm = requireNonNull(spec.commandLine().getParent());
    CommandLine command = name == null ? stm : stm.getSubcommands().get(name);
    if (command == null) {
      throw new UnmatchedArgumentException(stm, List.of(requireNonNull(name)));
    }
    command.usage(stm.getOut());
  }
}
