package io.optimist.tests.glance;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.OwnJvm;
import io.optimist.tests.harness.Policy;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Read-only methods that run with no log give the answers of those that keep one. */
@OwnJvm
class GlanceIT {
  private static final String GLANCED = " at a glance";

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
    String how = policy.relaxes() || policy == Policy.PROGRESSIVE ? GLANCED : "";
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
            new Counts(80_000, 0, 0, searches).toString());
  }

  private static List<String> run(Policy policy, Class<?> program) throws Exception {
    return Jvm.withAgent()
        .options(
            "-Dstm.policy=" + policy.id(), "-Dstm.internal.observer=" + Interrupter.class.getName())
        .run(program)
        .cleanOutput();
  }
}
