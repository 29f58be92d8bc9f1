package io.optimist.tests.fast;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.stm.internal.runtime.fast.FastCounts;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.OwnJvm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which engine a JVM's options give it. */
@OwnJvm
class FastPathOptionIT {
  static final class Counting {
    static long count;

    @Atomic
    static void increment() {
      count++;
    }

    public static void main(String[] args) {
      for (int i = 0; i < 2_000; i++) {
        increment();
      }
      System.out.println(
          Stm.policy()
              + " "
              + (FastCounts.commits() > 0)
              + " "
              + count
              + " "
              + Stm.stats().commits());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "                              | progressive true",
        "fastPath=off                  | progressive false",
        "policy=progressive            | progressive false",
        "policy=elastic,FASTPATH=On    | elastic true",
        "policy=relaxed,fastPath=auto  | relaxed false",
        "policy=hand-over-hand         | hand-over-hand false",
        "policy=lock                   | lock true"
      })
  void namingAPolicyRunsExactlyThatTechnique(String arguments, String expected) throws Exception {
    Jvm jvm = arguments == null ? Jvm.withAgent() : Jvm.withAgent(arguments);
    assertThat(jvm.run(Counting.class).cleanOutput()).containsExactly(expected + " 2000 2000");
  }

  @Test
  void reportShowsHowTimeWasSplit() throws Exception {
    assertThat(Jvm.withAgent("report").run(Counting.class).err())
        .containsPattern("The fast phase had \\d+% of the time and [1-9]\\d% of the commits")
        .containsPattern("2,000 +2,000 +0 +0 +0 .*#increment");
  }

  @Test
  void unknownValueListsTheValidOnes() throws Exception {
    assertThat(Jvm.withAgent().options("-Dstm.fastPath=true").run(Counting.class).refusal())
        .contains("stm.fastPath", "'true'", "auto", "on", "off");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lock", "hand-over-hand"})
  void policyThatCannotHaveItIsNamed(String policy) throws Exception {
    assertThat(
            Jvm.withAgent("policy=" + policy)
                .options("-Dstm.fastPath=on")
                .run(Counting.class)
                .refusal())
        .contains("stm.fastPath=on", policy, "progressive");
  }
}
