package io.optimist.stm.internal.lab;

import static java.util.Objects.requireNonNull;

import io.optimist.stm.internal.lab.check.CheckCommand;
import io.optimist.stm.internal.lab.demo.DemoCommand;
import io.optimist.stm.internal.lab.launch.Commands;
import io.optimist.stm.internal.lab.run.RunCommand;
import io.optimist.stm.internal.lab.schedules.SchedulesCommand;
import io.optimist.stm.internal.lab.simulate.SimulateCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point of {@code ./stm}, but for {@code bench}, which has a jar of its own. */
@Command(
    name = "stm",
    description = "Try Optimist STM, a software transactional memory for Java.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      DemoCommand.class,
      RunCommand.class,
      CheckCommand.class,
      SchedulesCommand.class,
      SimulateCommand.class,
      BenchEntry.class,
      HelpCommand.class
    },
    versionProvider = Main.Version.class,
    footer = "%nStart with ./stm demo. For a command's options, see ./stm help COMMAND.")
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "-version", "--version"},
      versionHelp = true,
      description = "Show the version, and the JDK in use.")
  boolean version;

  private Main() {}

  /** Runs one command and exits with its status. */
  public static void main(String[] args) {
    CommandLine commandLine = Commands.of(new Main());
    // All that follows the file belongs to the user's program, as typed.
    requireNonNull(commandLine.getSubcommands().get("run")).setStopAtPositional(true);
    System.exit(commandLine.execute(args.length == 0 ? new String[] {"--help"} : args));
  }

  /** The build writes the version into the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "Optimist STM " + Main.class.getPackage().getImplementationVersion(),
        "Java " + Runtime.version() + " in " + System.getProperty("java.home")
      };
    }
  }
}
