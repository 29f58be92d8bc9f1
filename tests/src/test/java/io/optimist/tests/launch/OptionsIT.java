package io.optimist.tests.launch;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Stm;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.Outcome;
import io.optimist.tests.harness.OwnJvm;
import io.optimist.tests.harness.Policy;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Choosing a policy, and what a user is told about a mistake in the options. */
@OwnJvm
class OptionsIT {
  private static final String[] POLICIES =
      Stream.of(Policy.values()).map(Policy::id).toArray(String[]::new);

  private static void assertRuns(String policy, Jvm jvm) throws Exception {
    assertThat(jvm.run(Hello.class).cleanOutput()).containsExactly("main", policy + " true");
  }

  @Test
  void defaultIsProgressive() throws Exception {
    assertRuns("progressive", Jvm.withAgent());
  }

  @Test
  void caseAndSpacesDoNotMatterEvenInTurkish() throws Exception {
    assertRuns("elastic", Jvm.withAgent().options("-Duser.language=tr", "-Dstm.policy= ELASTIC "));
  }

  @Test
  void agentArgumentChoosesThePolicy() throws Exception {
    assertRuns("relaxed", Jvm.withAgent("policy=relaxed"));
  }

  @Test
  void mistypedPropertyGetsAWarningWithTheNearestName() throws Exception {
    Outcome outcome =
        Jvm.withAgent()
            .options("-Dstm.polcy=lock", "-Dstm.rerun=false", "-Dstm.internal.phase=tracked")
            .run(Hello.class);

    assertThat(outcome.output()).containsExactly("main", "progressive true");
    assertThat(outcome.err().lines())
        .singleElement()
        .asString()
        .contains("stm.polcy")
        .endsWith("stm.policy");
  }

  @Test
  void unknownPolicyListsTheValidOnes() throws Exception {
    assertThat(Jvm.withAgent().options("-Dstm.policy=optimal").run(Hello.class).refusal())
        .contains("optimal")
        .contains(POLICIES);
    assertThat(Jvm.withAgent("policy=optimal").run(Hello.class).refusal())
        .contains("optimal")
        .contains(POLICIES);
  }

  @ParameterizedTest
  @ValueSource(strings = {"polcy=lock", "verbose"})
  void unknownAgentArgumentListsTheValidOnes(String argument) throws Exception {
    assertThat(Jvm.withAgent(argument).run(Hello.class).refusal())
        .contains(
            argument.split("=", -1)[0], "policy", "atomic", "annotations", "untracked", "report");
  }

  @ParameterizedTest
  @CsvSource({
    "stm.atomic, #run",
    "stm.atomic, a.B#",
    "stm.atomic, a.B#c#d",
    "stm.atomic, a.B#run()",
    "stm.untracked, a/B#run",
    "stm.annotations, a.B#c"
  })
  void malformedPatternIsNamed(String property, String pattern) throws Exception {
    assertThat(Jvm.withAgent().options("-D" + property + "=" + pattern).run(Hello.class).refusal())
        .contains(pattern);
  }

  @Test
  void blockWithoutTheAgentNamesTheFlag() throws Exception {
    Outcome outcome = Jvm.withoutAgent().run(Hello.class);

    assertThat(outcome.exitCode()).isEqualTo(1);
    assertThat(outcome.out().lines()).containsExactly("main");
    assertThat(outcome.err()).contains("IllegalStateException", "-javaagent:");
  }

  static final class Guarded {
    public static void main(String[] args) {
      System.out.println(Stm.inTransaction());
      Stm.requireAgent();
    }
  }

  @Test
  void requireAgentFailsFastWithoutIt() throws Exception {
    Outcome outcome = Jvm.withoutAgent().run(Guarded.class);

    assertThat(outcome.out().lines()).containsExactly("false");
    assertThat(outcome.err()).contains("IllegalStateException", "-javaagent:");
  }
}
