package io.optimist.stm.internal.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.policy.BuiltInPolicies;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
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
  void namesAMissingFile() throws Exception {
    Outcome run = Outcome.ofStm(folder, "", "run", "Gone.java");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).startsWith("stm: no such file: Gone.java").hasLineCount(2);
  }

  @Test
  void namesAFileThatIsNotSource() throws Exception {
    Files.createFile(folder.resolve("My.class"));
    Outcome run = Outcome.ofStm(folder, "", "run", "My.class");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).startsWith("stm: not a .java file: My.class");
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

  @Test
  void helpListsTheCommandsAndThePolicies() throws Exception {
    assertThat(Outcome.ofStm(folder, "").out()).contains("Usage: stm", "demo", "run");
    assertThat(Outcome.ofStm(folder, "", "run", "--help").out()).contains(BuiltInPolicies.names());
  }
}
