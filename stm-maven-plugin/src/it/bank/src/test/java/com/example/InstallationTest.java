package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a user finds in the local repository. */
class InstallationTest {
  private static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();
  private static final String VERSION = System.getProperty("stm.version");
  private static final Path GROUP = Path.of(System.getProperty("localRepository"), "io/optimist");

  @Test
  void mainRunsUnderTheInstalledAgent() throws Exception {
    Process java =
        new ProcessBuilder(
                JAVA,
                "-javaagent:" + jar("stm-agent", ""),
                "-cp",
                "target/classes",
                Account.class.getName())
            .start();

    assertEquals("100", new String(java.getInputStream().readAllBytes()).strip());
    assertEquals(0, java.waitFor());
  }

  @Test
  void mainWithoutTheAgentNamesTheFlag() throws Exception {
    Process java = new ProcessBuilder(JAVA, "-cp", "target/classes", Account.class.getName()).start();

    String err = new String(java.getErrorStream().readAllBytes());
    assertTrue(err.contains("-javaagent:"), err);
    assertEquals(1, java.waitFor());
  }

  @ParameterizedTest
  @CsvSource({"stm-core, io.optimist.stm", "stm-agent, io.optimist.stm.agent"})
  void hasSourcesJavadocAndAModuleName(String artifact, String module) throws IOException {
    assertHolds(jar(artifact, "-sources"), "io/optimist/stm/Stm.java");
    assertHolds(jar(artifact, "-javadoc"), "io/optimist/stm/Stm.html");
    assertEquals(
        module, ModuleFinder.of(jar(artifact, "")).findAll().iterator().next().descriptor().name());
  }

  @Test
  void bringsNoOtherLibrary() {
    assertEquals(
        List.of(jar("stm-core", ""), jar("stm-agent", "")),
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> entry.endsWith(".jar"))
            .map(Path::of)
            .filter(jar -> !jar.getFileName().toString().matches("(junit|opentest|apiguardian).*"))
            .toList());
  }

  private static void assertHolds(Path jar, String entry) throws IOException {
    try (JarFile file = new JarFile(jar.toFile())) {
      assertNotNull(file.getEntry(entry), jar + " lacks " + entry);
    }
  }

  private static Path jar(String artifact, String classifier) {
    return GROUP.resolve(Path.of(artifact, VERSION, artifact + "-" + VERSION + classifier + ".jar"));
  }
}
