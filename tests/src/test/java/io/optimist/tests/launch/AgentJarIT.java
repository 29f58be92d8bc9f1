package io.optimist.tests.launch;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.Outcome;
import io.optimist.tests.harness.OwnJvm;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/** The jar is self-contained, and works wherever it is put and whatever it is called. */
@OwnJvm
class AgentJarIT {
  @TempDir Path directory;

  @Test
  void everyClassIsInTheProjectsOwnPackages() throws IOException {
    try (var jar = new JarFile(Jvm.agentJar().toFile())) {
      assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
          .contains("io/optimist/stm/Stm.class")
          .allMatch(name -> name.startsWith("io/optimist/stm/"));
    }
  }

  @Test
  void versionedCopyStartsSilently() throws Exception {
    Jvm jvm = Jvm.withoutAgent().options(agentNamed(versionedName()));

    assertThat(runAlone(jvm).cleanOutput()).isEqualTo(Teller.atomicUnder("progressive"));
  }

  @Test
  void renamedCopyWorks() throws Exception {
    Outcome outcome = runAlone(Jvm.withoutAgent().options(agentNamed("renamed.jar")));

    assertThat(outcome.output()).isEqualTo(Teller.atomicUnder("progressive"));
    assertThat(outcome.err()).doesNotContain("Optimist");
  }

  @Test
  void givenAgainItWeavesOnceAndKeepsItsSettings() throws Exception {
    Jvm jvm =
        Jvm.withAgent("policy=lock")
            .options("-javaagent:" + Jvm.agentJar(), agentNamed("renamed.jar") + "=policy=LOCK");

    assertThat(runAlone(jvm).cleanOutput()).isEqualTo(Teller.atomicUnder("lock"));
  }

  @Test
  void givenAgainWithOtherSettingsItStops() throws Exception {
    Jvm jvm = Jvm.withAgent("policy=lock").options(agentNamed("stm-agent.jar") + "=policy=elastic");

    assertThat(runAlone(jvm).refusal()).contains("twice", "policy");
  }

  @Test
  void differentJarBesideTheNamedOneStopsTheJvm() throws Exception {
    Path stale = copyNamed("stm-agent.jar");
    try (FileSystem jar = FileSystems.newFileSystem(stale)) {
      Files.writeString(jar.getPath("of-another-build"), "");
    }

    for (String name : List.of("renamed.jar", versionedName())) {
      assertThat(runAlone(Jvm.withoutAgent().options(agentNamed(name) + "=report")).refusal())
          .contains(name, stale.toRealPath().toString());
    }
    assertThat(runAlone(Jvm.withoutAgent().options("-javaagent:" + stale)).cleanOutput())
        .isEqualTo(Teller.atomicUnder("progressive"));
  }

  @Test
  void jarBesideTheNamedOneThatMakesNoSuchCheckStopsItToo() throws Exception {
    String premain = "io/optimist/stm/internal/agent/Premain";
    var older = new ClassWriter(0);
    older.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, premain, null, "java/lang/Object", null);
    try (var jar = new JarOutputStream(Files.newOutputStream(folder().resolve("stm-agent.jar")))) {
      jar.putNextEntry(new JarEntry(premain + ".class"));
      jar.write(older.toByteArray());
    }

    for (String name : List.of("renamed.jar", versionedName())) {
      assertThat(runAlone(Jvm.withoutAgent().options(agentNamed(name))).refusal())
          .contains("older stm-agent jar");
    }
  }

  @Test
  void equalJarBesideTheNamedOneDoesNoHarm() throws Exception {
    copyNamed("stm-agent.jar");

    assertThat(runAlone(Jvm.withoutAgent().options(agentNamed("renamed.jar"))).cleanOutput())
        .isEqualTo(Teller.atomicUnder("progressive"));
  }

  private static String versionedName() throws IOException {
    try (var jar = new JarFile(Jvm.agentJar().toFile())) {
      String version = jar.getManifest().getMainAttributes().getValue("Implementation-Version");
      return "stm-agent-" + version + ".jar";
    }
  }

  private Path folder() throws IOException {
    return Files.createDirectories(directory.resolve("my libs"));
  }

  private Path copyNamed(String name) throws IOException {
    return Files.copy(Jvm.agentJar(), folder().resolve(name));
  }

  private String agentNamed(String name) throws IOException {
    return "-javaagent:" + copyNamed(name);
  }

  /** No other copy of the agent is on the class path. */
  private static Outcome runAlone(Jvm jvm) throws Exception {
    return jvm.launch(
        "Teller", List.of("-cp", Jars.home(Teller.class).toString(), Teller.class.getName()));
  }
}
