package io.optimist.stm.internal.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.policy.BuiltInPolicies;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RunIT {
  private static final String ROLLBACK =
      """
      import io.optimist.stm.*;

      public class My {
        static int balance = 10;

        @Atomic
        static void overdraw() {
          balance -= 25;
          throw new IllegalStateException();
        }

        public static void main(String[] args) {
          try {
            overdraw();
          } catch (IllegalStateException expected) {
            System.out.print(Stm.policy() + " " + balance);
          }
        }
      }
      """;

  @TempDir Path folder;

  /** The command only passes the name on, so one that is not the default shows that it does. */
  static List<String> policies() {
    return Exhaustive.ON ? BuiltInPolicies.names() : List.of("relaxed");
  }

  @ParameterizedTest
  @MethodSource("policies")
  void runsAFileUnderThePolicy(String policy) throws Exception {
    Files.writeString(folder.resolve("My.java"), ROLLBACK);
    assertThat(Outcome.ofStm(folder, "", "run", "--policy", policy, "My.java"))
        .isEqualTo(new Outcome(0, policy + " 10", ""));
  }

  @Test
  void runsAFileInAPackageUnderTheDefaultPolicy() throws Exception {
    Path file = Files.createDirectories(folder.resolve("my code/bank")).resolve("My.java");
    Files.writeString(file, "package bank;\n" + ROLLBACK);
    assertThat(Outcome.ofStm(folder, "", "run", file.toString()))
        .isEqualTo(new Outcome(0, "progressive 10", ""));
  }

  @Test
  void passesOnArgumentsStreamsAndExitStatus() throws Exception {
    Files.writeString(
        folder.resolve("Echo.java"),
        """
        public class Echo {
          public static void main(String[] args) throws Exception {
            System.out.print(String.join("|", args));
            System.err.print(new String(System.in.readAllBytes()));
            System.exit(42);
          }
        }
        """);
    Outcome run =
        Outcome.ofStm(
            folder, "typed", "run", "Echo.java", "--help", "a b", "--policy", "", "--", "@stdin");
    assertThat(run).isEqualTo(new Outcome(42, "--help|a b|--policy||--|@stdin", "typed"));
  }

  @Test
  void showsCompileErrors() throws Exception {
    Files.writeString(folder.resolve("Bad.java"), "class Bad {\n  int count = \"one\";\n}\n");
    Outcome run = Outcome.ofStm(folder, "", "run", "Bad.java");
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("Bad.java:2:").doesNotContain("\tat ");
  }

  @Test
  void passesOnJavaOptionsAndPrintsTheReport() throws Exception {
    String show =
        "System.out.print(System.getProperty(\"a\") + My.class.desiredAssertionStatus() + \" \");";
    Files.writeString(folder.resolve("My.java"), ROLLBACK.replace("try {", show + "try {"));
    Outcome run =
        Outcome.ofStm(
            folder,
            "",
            "run",
            "-Da=b=c, d",
            "-Dstm.policy=lock",
            "-ea",
            "-XshowSettings:vm",
            "-Xmx64m",
            "--report",
            "My.java");
    assertThat(run.out()).isEqualTo("b=c, dtrue lock 10");
    assertThat(run.err()).contains("64.00M", "Optimist STM report", "My#overdraw");
    assertThat(run.status()).isZero();
  }

  @Test
  void runsAClassOrAJarAndWarnsOfOptionsThatComeTooLate() throws Exception {
    Path source = Files.writeString(folder.resolve("My.java"), "package bank;\n" + ROLLBACK);
    String classes = folder.resolve("classes").toString();
    String jar = folder.resolve("my.jar").toString();
    tool(
        "javac",
        "-proc:none",
        "-cp",
        "../stm-agent/target/stm-agent.jar",
        "-d",
        classes,
        source.toString());
    tool("jar", "cfe", jar, "bank.My", "-C", classes, ".");

    assertThat(Outcome.ofStm(folder, "", "run", "-cp", "classes", "bank.My"))
        .isEqualTo(new Outcome(0, "progressive 10", ""));
    Outcome late =
        Outcome.ofStm(
            folder, "", "run", "-jar", "my.jar", "--report", "--policy", "lock", "-Dstm.rerun");
    assertThat(late.out()).isEqualTo("progressive 10");
    assertThat(late.err().lines())
        .hasSize(3)
        .allMatch(line -> line.endsWith("put it before my.jar"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Gone.java       | no such file: Gone.java
          Gone            | no such file or class: Gone
          My              | no class My; did you mean My.java?
          My.class        | give the class's name and not its file
          stdin           | not a .java file, a jar or a class's name: stdin
          -cp lib my.jar  | a jar's manifest gives its class path
          """)
  void namesWhatItCannotRun(String arguments, String cause) throws Exception {
    Files.createFile(folder.resolve("My.java"));
    Outcome run = Outcome.ofStm(folder, "", ("run " + arguments).split(" "));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).startsWith("stm: " + cause).hasLineCount(2);
  }

  @Test
  void anUnknownPolicyStopsBeforeMainAndListsTheValidOnes() throws Exception {
    Files.writeString(folder.resolve("My.java"), ROLLBACK);
    Outcome run = Outcome.ofStm(folder, "", "run", "--policy", "hopeful", "My.java");
    assertThat(run.status()).isNotZero();
    assertThat(run.out()).isEmpty();
    assertThat(run.err())
        .contains("hopeful")
        .contains(BuiltInPolicies.names())
        .doesNotContain("\tat ");
  }

  private static void tool(String name, String... arguments) {
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }
}
