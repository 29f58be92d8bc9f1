package io.optimist.stm.internal.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.policy.BuiltInPolicies;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HelpIT {
  @TempDir Path folder;

  @Test
  void listsTheCommands() throws Exception {
    Outcome help = Outcome.ofStm(folder, "", "help");
    assertThat(help.status()).isZero();
    assertThat(help.out()).contains("Usage: stm", "  demo ", "  run ", "  bench ", "--version");
    assertThat(Outcome.ofStm(folder, "")).isEqualTo(help);
  }

  @Test
  void explainsOneCommand() throws Exception {
    assertThat(Outcome.ofStm(folder, "", "help", "run").out())
        .contains("Usage: stm run", "--report")
        .contains(BuiltInPolicies.names());
  }

  @Test
  void theVersionIsTheProjects() throws Exception {
    Outcome version = Outcome.ofStm(folder, "", "--version");
    String first = version.out().lines().findFirst().orElseThrow();
    assertThat(version.status()).isZero();
    assertThat(Files.readString(Path.of("../pom.xml")))
        .contains(first.replace("Optimist STM ", "<version>") + "</version>");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          benhc            | unknown command 'benhc'   | Did you mean: stm bench
          help shedules    | unknown command 'shedules' | Did you mean: stm schedules
          My.java          | unknown command 'My.java' | ./stm run My.java
          --report run X   | unknown option '--report' | go after its name
          """)
  void answersAMistakeWithAHint(String arguments, String cause, String hint) throws Exception {
    Outcome outcome = Outcome.ofStm(folder, "", arguments.split(" "));
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).startsWith("stm: " + cause).contains(hint);
  }
}
