package io.optimist.stm.internal.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** The {@code stm} script, in a skeleton checkout, with stand-ins for java and mvn. */
@EnabledOnOs({OS.LINUX, OS.MAC})
@Isolated("A process started meanwhile would hold a stand-in open, which then could not be run.")
class ScriptIT {
  private static final String JAVA =
      """
      [ "$1" = --list-modules ] && { echo "jdk.compiler@$VERSION.0.1"; exit; }
      read -r line
      printf '%s|' "$@" "$line"
      exit 7
      """;
  private static final String MAVEN =
      """
      read -r line
      echo "$*" >> builds
      echo noise
      echo jar > stm-agent/target/stm-agent.jar
      echo jar > lab/target/stm-lab.jar
      """;

  @TempDir Path folder;
  private Path checkout;
  private Path bin;
  private final Map<String, String> environment = new HashMap<>();

  @BeforeEach
  void layOutCheckoutAndTools() throws IOException {
    checkout = Files.createDirectories(folder.toRealPath().resolve("my checkout"));
    Files.createFile(checkout.resolve("pom.xml"));
    for (String module :
        List.of(
            "stm-core",
            "policies",
            "stm-agent",
            "checker",
            "datastructures",
            "lab",
            "benchmarks")) {
      Files.createDirectories(checkout.resolve(module + "/src/main"));
      Files.createDirectories(checkout.resolve(module + "/target"));
      Files.createFile(checkout.resolve(module + "/pom.xml"));
    }
    Files.copy(Path.of("../stm"), checkout.resolve("stm"));
    Files.createSymbolicLink(folder.resolve("link"), Path.of("my checkout/stm"));

    bin = Files.createDirectories(folder.resolve("bin"));
    for (String tool : List.of("dirname", "find", "readlink", "touch")) {
      writeTool(bin.resolve(tool), "exec '" + onPath(tool) + "' \"$@\"");
    }
    writeTool(bin.resolve("java"), JAVA);
    writeTool(bin.resolve("mvn"), MAVEN);
    environment.putAll(Map.of("PATH", bin.toString(), "VERSION", "17"));
  }

  @Test
  void buildsQuietlyThenPassesOnArgumentsInputAndStatus() throws Exception {
    Outcome first = stm();
    assertThat(first.status()).isEqualTo(7);
    assertThat(first.out()).endsWith(checkout + "/lab/target/stm-lab.jar|run|My File.java|typed|");
    assertThat(first.out() + first.err()).contains("building").doesNotContain("noise");
  }

  @Test
  void buildsAgainOnlyWhenASourceIsNewer() throws Exception {
    stm();
    assertThat(stm().err()).isEmpty();
    assertThat(Files.readAllLines(checkout.resolve("builds"))).hasSize(1);

    Path source = Files.createFile(checkout.resolve("policies/src/main/New.java"));
    Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(60)));
    stm();
    assertThat(Files.readAllLines(checkout.resolve("builds"))).hasSize(2);
  }

  @Test
  void benchBuildsAndRunsItsOwnJar() throws Exception {
    assertThat(stm("bench", "list").out())
        .endsWith("/benchmarks/target/benchmarks.jar|list|typed|");
    assertThat(Files.readString(checkout.resolve("builds"))).contains("-pl benchmarks");
  }

  @Test
  void helpForBenchComesFromItsOwnJar() throws Exception {
    assertThat(stm("help", "bench").out()).endsWith("/benchmarks.jar|--help|typed|");
    assertThat(stm("help", "run").out()).endsWith("/stm-lab.jar|help|run|typed|");
  }

  @Test
  void showsAFailedBuildAndRunsNothing() throws Exception {
    writeTool(bin.resolve("mvn"), "echo 'cannot find symbol'; exit 1");
    assertFails("cannot find symbol", "the build failed");
  }

  @Test
  void prefersJavaHome() throws Exception {
    stm();
    writeTool(Files.createDirectories(folder.resolve("my jdk/bin")).resolve("java"), "exit 9");
    environment.put("JAVA_HOME", folder.resolve("my jdk").toString());
    assertThat(stm().status()).isEqualTo(9);
  }

  @Test
  void namesAWrongJavaHome() throws Exception {
    environment.put("JAVA_HOME", checkout.toString());
    assertFails("JAVA_HOME is " + checkout);
  }

  @Test
  void namesAnOldJdk() throws Exception {
    environment.put("VERSION", "11");
    assertFails("not part of a JDK 17 or later");
  }

  @Test
  void namesMissingTools() throws Exception {
    Files.delete(bin.resolve("mvn"));
    assertFails("mvn not found");
    Files.delete(bin.resolve("java"));
    assertFails("java not found");
  }

  private void assertFails(String... messages) throws Exception {
    Outcome outcome = stm();
    assertThat(outcome.status()).isOne();
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains(messages);
  }

  private Outcome stm() throws Exception {
    return stm("run", "My File.java");
  }

  private Outcome stm(String command, String argument) throws Exception {
    var builder = new ProcessBuilder(onPath("bash").toString(), "link", command, argument);
    builder.environment().clear();
    builder.environment().putAll(environment);
    return Outcome.of(builder, folder, "typed\n");
  }

  private static void writeTool(Path file, String body) throws IOException {
    Files.writeString(file, "#!/bin/sh\n" + body);
    assertThat(file.toFile().setExecutable(true)).isTrue();
  }

  private static Path onPath(String tool) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .map(directory -> Path.of(directory, tool))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow();
  }
}
