package io.optimist.stm.internal.lab;

import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import picocli.CommandLine.Unmatched;

/** Lists {@code bench} among the commands. The {@code stm} script hands it to another jar. */
@Command(
    name = "bench",
    header = "Measure the default and the policies beside locks and other STMs.",
    description = "Its options are shown by ./stm help bench.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class BenchEntry implements Runnable {
  @Spec CommandSpec spec;
  @Unmatched String[] arguments;

  @Override
  public void run() {
    throw new ParameterException(spec.commandLine(), "bench is not in this jar; run ./stm bench");
  }
}
