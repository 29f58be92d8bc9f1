package io.optimist.stm.internal.checker;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In each program, the lines with a mark are found, and no others. */
class MarkedProgramsTest {
  @TempDir Path folder;

  static List<Path> programs() throws IOException {
    try (Stream<Path> files = Files.list(Sources.PROGRAMS)) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("programs")
  void findingsAreTheMarks(Path program) throws Exception {
    assertFindsTheMarks(program);
  }

  /** There, nested classes use accessors, and concatenation uses a builder. */
  @ParameterizedTest
  @ValueSource(strings = {"Helpers.java", "Functions.java"})
  void olderBytecodeHasTheSameFindings(String program) throws Exception {
    assertFindsTheMarks(Sources.PROGRAMS.resolve(program), "-source", "8", "-target", "8");
  }

  @ParameterizedTest
  @ValueSource(strings = {"examples", "datastructures"})
  void projectsOwnCodeIsClean(String module) throws Exception {
    try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
      List<Path> sources = files.filter(file -> file.toString().endsWith(".java")).toList();
      Sources.compile(sources, folder, "-cp", System.getProperty("java.class.path"));
    }

    assertThat(Checker.check(List.of(folder), List.of())).isEmpty();
  }

  private void assertFindsTheMarks(Path program, String... options) throws Exception {
    List<Finding> findings =
        Checker.check(List.of(Sources.compile(program, folder, options)), List.of());

    assertThat(Sources.linesAndRules(findings))
        .isNotEmpty()
        .containsExactlyElementsOf(Sources.marks(program));
    assertThat(findings).extracting(Finding::file).containsOnly(program.getFileName().toString());
  }
}
