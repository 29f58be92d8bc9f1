package io.optimist.stm.internal.maven;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the build of {@code src/it/modules}, which goes on after failures, has said and made. */
class BuildLogsIT {
  private static final Path PROJECT = Path.of("target/it/modules");

  private static List<String> log() throws IOException {
    return Files.readAllLines(PROJECT.resolve("build.log"));
  }

  @Test
  void onlyTheModulesWithAMistakeFail() throws IOException {
    assertThat(log())
        .map(line -> line.replaceAll("^\\[INFO] (\\w+) \\.+ ([A-Z]+).*", "$1 $2"))
        .contains(
            "given SUCCESS",
            "bystander SUCCESS",
            "covered SUCCESS",
            "literal FAILURE",
            "misuse FAILURE");
  }

  @Test
  void literalArgLineIsToldTheFix() throws IOException {
    assertThat(log())
        .anyMatch(line -> line.matches(".*project literal: .*'default-test'.*@\\{argLine}.*"));
  }

  @Test
  void findingHasItsFileAndLine() throws IOException {
    Path source = PROJECT.resolve("misuse/src/main/java/com/example/Counter.java").toRealPath();

    assertThat(log())
        .filteredOn(line -> line.contains("outside-access: "))
        .singleElement()
        .asString()
        .startsWith("[ERROR] " + source + ":14: ");
    assertThat(log()).anyMatch(line -> line.matches(".*project misuse: .* has 1 finding,.*"));
  }

  @Test
  void coverageIncludesGuardedAtomicMethods() throws IOException {
    assertThat(PROJECT.resolve("covered/target/site/jacoco/jacoco.xml"))
        .content()
        .containsPattern("<method name=\"add\"[^>]*><counter type=\"INSTRUCTION\" missed=\"0\"");
  }
}
