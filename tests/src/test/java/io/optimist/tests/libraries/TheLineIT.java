package io.optimist.tests.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Stm;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.OwnJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.example.library.Registry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Names alone tell a library from the application, and the user can move the line. */
@OwnJvm
class TheLineIT {
  private static final String STAYS = "[a] 1 1/1";
  private static final String UNDONE = "[] 1 0/0";

  @Test
  void oneJarOfEverythingGivesWhatAFolderGives(@TempDir Path folder) throws Exception {
    Path jar = folder.resolve("fat.jar");
    Path classes = Path.of("target/test-classes");
    try (var out = new JarOutputStream(Files.newOutputStream(jar));
        var files = Files.walk(classes)) {
      for (Path file :
          files.filter(path -> path.toString().matches(".*(Registry|TheLineIT).*")).toList()) {
        out.putNextEntry(new JarEntry(classes.relativize(file).toString().replace('\\', '/')));
        Files.copy(file, out);
      }
    }
    var fat =
        Jvm.withAgent().launch("fat", List.of("-cp", jar.toString(), Program.class.getName()));

    assertThat(fat.cleanOutput()).containsExactly(STAYS);
    assertThat(Jvm.withAgent().run(Program.class).cleanOutput()).containsExactly(STAYS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "application=org.example | " + UNDONE,
        "application=org.example,libraries=org.example.library | " + STAYS,
        "application=org.exam | " + STAYS,
        "atomic=org.example.library.Registry#use | " + UNDONE
      })
  void settingsMoveIt(String arguments, String expected) throws Exception {
    assertThat(Jvm.withAgent(arguments).run(Program.class).cleanOutput()).containsExactly(expected);
  }

  @Test
  void wildcardIsRefused() throws Exception {
    assertThat(Jvm.withAgent("libraries=org.*").run(Program.class).refusal())
        .contains("malformed stm.libraries entry 'org.*'");
  }

  static final class Program {
    public static void main(String[] arguments) {
      var registry = new Registry();
      try {
        Stm.atomic(() -> registry.publishAndFail("a"));
      } catch (IllegalArgumentException expected) {
        System.out.println(registry);
      }
    }
  }
}
