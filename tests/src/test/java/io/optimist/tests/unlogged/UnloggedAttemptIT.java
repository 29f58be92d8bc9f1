package io.optimist.tests.unlogged;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.OwnJvm;
import io.optimist.tests.harness.Policy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Read-only methods that run with no log give the answers of those that keep one. */
@OwnJvm
class UnloggedAttemptIT {
  private static final String UNLOGGED = " unlogged";

  @ParameterizedTest
  @EnumSource(names = {"PROGRESSIVE", "ELASTIC", "RELAXED"})
  void noWriterAtAnyStepLeadsToAnAnswerThatNoSerialOrderGives(Policy policy) throws Exception {
    assertThat(run(policy, Interruptions.class))
        .containsExactly(
            "fixed keys", "changing keys", "single reads", "unfinished writers", "circle");
  }

  @ParameterizedTest
  @EnumSource
  void answersAndCountsAreThoseOfOrdinaryAttempts(Policy policy) throws Exception {
    String how = policy.relaxes() || policy == Policy.PROGRESSIVE ? UNLOGGED : "";
    long searches = policy.relaxes() || policy == Policy.HAND_OVER_HAND ? 40_000 : 0;

    assertThat(run(policy, Readers.class))
        .containsExactly(
            "kinds: 137.75" + how,
            "element: true" + how,
            "out of bounds: ArrayIndexOutOfBoundsException",
            "switch: lowhigh" + how,
            "throw: IllegalArgumentException",
            "handler: x",
            "helper: -2" + how,
            "overridden helper: -1",
            "volatile: 4",
            "loop: 1",
            "inside a transaction: 11",
            "beside a method that gives up: false" + how,
            new Counts(80_000, 0, 0, searches).toString());
  }

  @Test
  void policyThatAdmitsTransactionsHearsOfThoseThatOnlyRead(@TempDir Path directory)
      throws Exception {
    Path services = Files.createDirectories(directory.resolve("META-INF/services"));
    Files.writeString(services.resolve("io.optimist.stm.spi.Policy"), Doorman.class.getName());

    var jvm = Jvm.withAgent().classPath(directory).options("-Dstm.policy=doorman");

    assertThat(jvm.run(Doorman.class).cleanOutput()).containsExactly("admitted", "true");
  }

  @Test
  void helpersTooLargeToInlineAreStillTracked(@TempDir Path directory) throws Exception {
    String cases = IntStream.range(0, 1_500).mapToObj(i -> "" + i * 100).collect(joining(", "));
    Path source =
        Files.writeString(
            directory.resolve("Wide.java"),
            """
            public class Wide {
              static int of(int n) {
                switch (n) { case %s: return 1; default: return 0; }
              }

              @io.optimist.stm.Atomic
              static int sum(int n) { return of(n) + of(n) + of(n) + of(n) + of(n) + of(n); }

              public static void main(String[] arguments) {
                System.out.println(sum(100) + " " + io.optimist.stm.Stm.stats().irrevocable());
              }
            }
            """
                .formatted(cases));

    var outcome = Jvm.withAgent().launch("Wide", List.of("-cp", "" + Jvm.agentJar(), "" + source));

    assertThat(outcome.cleanOutput()).containsExactly("6 0");
  }

  private static List<String> run(Policy policy, Class<?> program) throws Exception {
    return Jvm.withAgent()
        .options(
            "-Dstm.policy=" + policy.id(), "-Dstm.internal.observer=" + Interrupter.class.getName())
        .run(program)
        .cleanOutput();
  }
}
