package io.optimist.tests.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.OwnJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Maven and Gradle lines in the manual are those of the projects that are really built. */
@OwnJvm
class InstallingLinesIT {
  private static final Pattern BLOCK = Pattern.compile("```xml\\R(.*?)```", Pattern.DOTALL);
  private static final Pattern GRADLE_BLOCK =
      Pattern.compile("```groovy\\R(.*?)```", Pattern.DOTALL);

  @ParameterizedTest
  @ValueSource(strings = {"../README.md", "../docs/installing.md"})
  void areTheTestedOnes(String page) throws IOException {
    List<String> pom =
        unindented(Files.readString(Path.of("../stm-maven-plugin/src/it/bank/pom.xml")));

    assertThat(BLOCK.matcher(Files.readString(Path.of(page))).results())
        .isNotEmpty()
        .allSatisfy(block -> assertThat(pom).containsSequence(unindented(block.group(1))));
  }

  @Test
  void gradleLinesAreTheTestedOnes() throws IOException {
    List<String> build =
        unindented(Files.readString(Path.of("../stm-guard/src/it/gradle/build.gradle")));

    assertThat(GRADLE_BLOCK.matcher(Files.readString(Path.of("../docs/installing.md"))).results())
        .isNotEmpty()
        .allSatisfy(block -> assertThat(build).containsSequence(unindented(block.group(1))));
  }

  private static List<String> unindented(String text) {
    return text.lines().map(String::strip).toList();
  }
}
