package io.optimist.stm.internal.checker;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the checker says runs alone is what does under the agent. */
class RunsAloneIT {
  @Test
  void checkerAgreesWithTheAgent(@TempDir Path folder) throws Exception {
    Path source = Sources.PROGRAMS.resolve("Calls.java");
    Path classes = Sources.compile(source, folder.resolve("classes"));
    List<String> lines = Files.readAllLines(source);
    List<String> predicted =
        Checker.check(List.of(classes), List.of()).stream()
            .map(
                finding ->
                    lines.get(finding.line() - 1).replaceAll(".*@Atomic void (\\w+).*", "$1"))
            .toList();

    Path output = folder.resolve("output");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process run =
        new ProcessBuilder(
                java,
                "-XX:TieredStopAtLevel=1",
                "-javaagent:../stm-agent/target/stm-agent.jar",
                "-cp",
                classes.toString(),
                "Calls")
            .redirectOutput(output.toFile())
            .redirectError(folder.resolve("errors").toFile())
            .start();
    try {
      assertThat(run.waitFor(3, TimeUnit.MINUTES)).isTrue();
    } finally {
      run.destroy();
    }

    assertThat(run.exitValue()).as(Files.readString(folder.resolve("errors"))).isZero();
    assertThat(Files.readAllLines(output))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(predicted);
  }
}
