package io.optimist.stm.guard;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.guard.shop.Shop;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.bytebuddy.build.Plugin;
import net.bytebuddy.dynamic.ClassFileLocator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Guarded classes, in JVMs with and without the real agent jar. */
class GuardIT {
  private static final Path COMPILED = Path.of("target/test-classes");
  private static final String AGENT = "-javaagent:../stm-agent/target/stm-agent.jar";

  @TempDir static Path directory;
  private static Path guarded;

  @BeforeAll
  static void guard() throws IOException {
    guarded = directory.resolve("guarded");
    assertThat(guard(COMPILED, guarded).getTransformed()).hasSize(2);
  }

  @Test
  void withoutTheAgentOrTheApiEachAtomicMethodNamesTheFlag() throws Exception {
    List<String> lines = java("-cp", guarded.toString(), Shop.class.getName());

    assertThat(lines).hasSize(5).endsWith("3");
    assertThat(lines.subList(0, 4)).allMatch(line -> line.matches(".*Shop.* -javaagent:.*"));
  }

  @Test
  void underTheAgentTheTwinsOfBothEnginesAreThoseOfUnguardedCode() throws Exception {
    for (String phase : List.of("tracked", "fast")) {
      Path twinsOfGuarded = directory.resolve("guarded " + phase);
      Path twinsOfPlain = directory.resolve("plain " + phase);

      assertThat(underAgent(guarded, phase, twinsOfGuarded))
          .containsExactly(
              "0", "4", "0", "1", "0", phase.equals("fast") ? "relaxed 0" : "relaxed 1")
          .isEqualTo(underAgent(COMPILED, phase, twinsOfPlain));
      assertThat(contents(twinsOfGuarded)).isNotEmpty().isEqualTo(contents(twinsOfPlain));
    }
  }

  @Test
  void methodThatASettingMakesUntrackedRunsUnderTheAgent() throws Exception {
    assertThat(
            java(AGENT + "=untracked=*.Shop*#*", "-cp", guarded.toString(), Shop.class.getName()))
        .containsExactly("0", "4", "0", "1", "0");
  }

  @Test
  void guardingAgainChangesNothing() throws IOException {
    assertThat(guard(guarded, directory.resolve("again")).getTransformed()).isEmpty();
  }

  /** Finds the plugin, and runs it, as Byte Buddy's plugins for build tools do by default. */
  private static Plugin.Engine.Summary guard(Path from, Path to) throws IOException {
    ClassLoader loader = GuardIT.class.getClassLoader();
    assertThat(Plugin.Engine.Default.scan(loader)).containsExactly(GuardPlugin.class.getName());
    return new Plugin.Engine.Default()
        .with(ClassFileLocator.ForClassLoader.of(loader))
        .apply(from.toFile(), to.toFile(), new Plugin.Factory.Simple(new GuardPlugin()));
  }

  private static List<String> underAgent(Path classes, String phase, Path twins) throws Exception {
    return java(
        AGENT + "=policy=relaxed,fastPath=on",
        "-Dstm.internal.phase=" + phase,
        "-Dstm.internal.dump=" + twins,
        "-cp",
        classes.toString(),
        Shop.class.getName(),
        "with statistics");
  }

  private static List<String> java(String... arguments) throws Exception {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:TieredStopAtLevel=1");
    command.addAll(List.of(arguments));
    Process java =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String out = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(java.waitFor()).isZero();
    return out.lines().toList();
  }

  private static Map<Path, String> contents(Path folder) throws IOException {
    Map<Path, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        contents.put(file.getFileName(), HexFormat.of().formatHex(Files.readAllBytes(file)));
      }
    }
    return contents;
  }
}
