package io.optimist.stm.internal.stress;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.openjdk.jcstress.Main;
import org.openjdk.jcstress.infra.runners.TestList;

/**
 * Runs jcstress with the agent in each JVM that it forks, and leaves its reports in {@code
 * target/jcstress}. By default that is a moment per test, under {@code progressive} and with a
 * change of phase forced every few transactions. The long run takes every policy through one of
 * jcstress's presets, which vary the compilers too:
 *
 * <pre>{@code mvn verify -pl stress -am -Djcstress.mode=quick}</pre>
 *
 * <p>{@code -Dtest.policy} picks one policy for either run.
 */
class JcstressIT {
  private static final String MODE = System.getProperty("jcstress.mode", "");
  private static final String SHORT_RUN = "-f 1 -fsm 1 -iters 1 -time 200 -sc false -af NONE";

  /** These stand for the default policy with its phase pinned. */
  private static final List<String> PHASES = List.of("fast", "switching");

  private static final Path AGENT = Path.of("../stm-agent/target/stm-agent.jar").toAbsolutePath();

  static List<String> policies() {
    String chosen = System.getProperty("test.policy");
    if (chosen != null) {
      return List.of(chosen);
    }
    return MODE.isEmpty()
        ? List.of("progressive", "switching")
        : List.of(
            "progressive", "elastic", "relaxed", "hand-over-hand", "lock", "fast", "switching");
  }

  @ParameterizedTest
  @MethodSource("policies")
  void noForbiddenOutcome(String policy) throws IOException, InterruptedException {
    Path directory = Files.createDirectories(Path.of("target", "jcstress", policy));
    // jcstress splits its JVM arguments at spaces, which a relative path does not have.
    Path agent = directory.toAbsolutePath().relativize(AGENT.normalize());
    String option =
        "-javaagent:"
            + agent
            + (PHASES.contains(policy) ? " -Dstm.internal.phase=" : "=policy=")
            + policy;
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", classPath(), Main.class.getName()));
    command.addAll(List.of((MODE.isEmpty() ? SHORT_RUN : "-m " + MODE).split(" ")));
    command.addAll(List.of("-pth", "false"));
    command.addAll(List.of(MODE.isEmpty() ? "-jvmArgs" : "-jvmArgsPrepend", option));

    Path log = directory.resolve("log.txt");
    Process process =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor()).as("exit code; see %s", log.toAbsolutePath()).isZero();
    } finally {
      process.destroyForcibly();
    }

    assertThat(TestList.tests()).isNotEmpty();
    assertThat(Files.readString(log))
        .contains("All remaining tests: " + TestList.tests().size() + " matching");
  }

  /** jcstress stumbles over a folder that does not exist, such as this module's own classes. */
  private static String classPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> !entry.isEmpty() && Files.exists(Path.of(entry)))
        .collect(Collectors.joining(File.pathSeparator));
  }
}
