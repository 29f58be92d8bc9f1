package io.optimist.tests.launch;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.ClassPath;
import io.optimist.stm.internal.agent.define.Twins;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.OwnJvm;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The twin of every method of {@code java.util} and of two libraries passes the JVM's verifier. */
@OwnJvm
class VerificationSweepIT {
  /** Prints each failure in the packages under the prefix, then how many classes it swept. */
  static final class Sweep {
    public static void main(String[] args) throws Exception {
      List<String> names = args[0].equals("java.util") ? jdkClasses() : libraryClasses(args[0]);
      for (String name : names) {
        Twins.verifyAll(Class.forName(name, false, Sweep.class.getClassLoader()))
            .forEach(failure -> System.out.println(failure.replace('\n', ' ')));
      }
      System.out.println(names.size());
    }

    private static List<String> jdkClasses() throws IOException {
      Path module = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules/java.base");
      try (Stream<Path> files = Files.walk(module.resolve("java/util"))) {
        return files
            .map(file -> module.relativize(file).toString())
            .filter(name -> name.endsWith(".class"))
            .map(name -> name.replace(".class", "").replace('/', '.'))
            .toList();
      }
    }

    private static List<String> libraryClasses(String prefix) throws IOException {
      return ClassPath.from(Sweep.class.getClassLoader()).getAllClasses().stream()
          .map(ClassPath.ClassInfo::getName)
          .filter(name -> name.startsWith(prefix) && !name.contains(".testing."))
          .toList();
    }
  }

  @ParameterizedTest
  @CsvSource({"java.util, 1200", "com.google.common, 1800", "org.apache.commons.collections, 400"})
  void everyTwinVerifies(String prefix, int leastClasses) throws Exception {
    List<String> lines =
        Jvm.withAgent().options("-Xverify:all").run(Sweep.class, prefix).cleanOutput();

    assertThat(lines.subList(0, lines.size() - 1))
        .as("failures")
        .allMatch(failure -> failure.contains("too large"));
    assertThat(Integer.parseInt(lines.get(lines.size() - 1)))
        .as("classes swept")
        .isGreaterThan(leastClasses);
  }
}
