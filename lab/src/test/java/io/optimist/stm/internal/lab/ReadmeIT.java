package io.optimist.stm.internal.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.policy.BuiltInPolicies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every command in the README is run here as typed, or else by something that is named here. */
@EnabledOnOs({OS.LINUX, OS.MAC})
class ReadmeIT {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final String LAB_TESTS = "lab/src/test/java/io/optimist/stm/internal/lab/";

  /** A file of the build, and the words in it that run a command or its short form. */
  private record Runner(String file, String words) {}

  private static final Map<String, Runner> RUN_ELSEWHERE =
      Map.of(
          "./stm demo", new Runner(LAB_TESTS + "DemoIT.java", "\"demo\""),
          "./stm schedules", new Runner(LAB_TESTS + "SchedulesReplayIT.java", "\"schedules\""),
          "./stm simulate", new Runner(LAB_TESTS + "SimulateIT.java", "\"simulate "),
          "mvn verify", new Runner(".ci/run", "clean verify"),
          "mvn install -DskipTests -pl stm-maven-plugin,datastructures -am",
              new Runner("stm-maven-plugin/pom.xml", "<goal>install</goal>"),
          "java -javaagent:path/to/stm-agent.jar ...",
              new Runner("tests/src/test/java/io/optimist/tests/harness/Jvm.java", "-javaagent:"));

  private static final Map<String, String> OUTPUT =
      Map.of(
          "./stm run examples/Account.java", "100\n",
          "./stm check datastructures/target/classes", "No findings",
          "./stm run --policy relaxed --report examples/Account.java", "Account#pay");

  @TempDir Path folder;

  static List<String> commands() throws IOException {
    Stream<String> inBlocks =
        found("(?ms)^```(?!java$|xml$|text$)\\w*\\n(.*?)^```$|^```.*?^```$")
            .flatMap(block -> block.replace("\\\n", "").lines())
            .map(line -> line.replaceFirst("(^| )#.*", "").strip());
    Stream<String> inProse = found("`((?:\\./|\\.ci/|(?:mvn|java|javac|gradle|git) )[^`]+)`");
    return Stream.concat(inBlocks, inProse).filter(line -> !line.isEmpty()).distinct().toList();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void commandWorks(String command) throws Exception {
    Runner runner = RUN_ELSEWHERE.get(command);
    boolean ours = command.startsWith("./stm ");
    if (runner != null && !(ours && Exhaustive.ON)) {
      assertThat(ROOT.resolve(runner.file)).content().contains(runner.words);
      return;
    }
    assertThat(ours).as("nothing runs '%s'; test it, and name the test here", command).isTrue();
    var shell = new ProcessBuilder("bash", "-c", "cd \"$0\" && " + command, ROOT.toString());
    shell.environment().put("JAVA_HOME", Outcome.JAVA_HOME);
    Outcome outcome = Outcome.of(shell, folder, "");
    assertThat(outcome.status()).as(outcome.toString()).isZero();
    assertThat(outcome.out() + outcome.err()).contains(OUTPUT.getOrDefault(command, "\n"));
  }

  @Test
  void noEntryHereIsLeftOver() throws IOException {
    assertThat(commands()).containsAll(RUN_ELSEWHERE.keySet()).containsAll(OUTPUT.keySet());
  }

  @Test
  void theCodeIsTheFileThatIsRun() throws IOException {
    String code = found("(?s)```java\\n(.*?)```").findFirst().orElseThrow();
    assertThat(ROOT.resolve("examples/Account.java")).hasContent(code);
  }

  @Test
  void theOpeningNamesThePoliciesAndShowsAChart() throws IOException {
    assertThat(found("(?s)\\A(.*?)\\n## ").findFirst().orElseThrow())
        .contains("Stm.requireAgent()", ".svg)")
        .contains(BuiltInPolicies.names().stream().map(name -> "`" + name + "`").toList());
  }

  @Test
  void everyLinkLeadsToAFileAndEveryPageHasOne() throws IOException {
    List<Path> linked = found("]\\((?!https?:)([^)#]+)").map(ROOT::resolve).toList();
    assertThat(linked).allSatisfy(file -> assertThat(file).exists());
    try (Stream<Path> pages = Files.list(ROOT.resolve("docs"))) {
      assertThat(pages.filter(page -> page.toString().endsWith(".md"))).isSubsetOf(linked);
    }
  }

  /** Returns the first group of each match in the README that has one. */
  private static Stream<String> found(String pattern) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(ROOT.resolve("README.md")))
        .results()
        .flatMap(match -> Stream.ofNullable(match.group(1)));
  }
}
