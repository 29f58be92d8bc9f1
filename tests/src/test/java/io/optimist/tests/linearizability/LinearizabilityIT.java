package io.optimist.tests.linearizability;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Exhaustive;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.OwnJvm;
import io.optimist.tests.harness.Policy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Lincheck finds a sequential order for each history. It attaches an agent of its own, so it gets a
 * JVM of its own. {@code -Dtest.exhaustive=true} makes a longer run.
 */
@OwnJvm
class LinearizabilityIT {
  @ParameterizedTest
  @EnumSource
  void everyHistoryIsLinearizable(Policy policy) throws Exception {
    String scenarios = Exhaustive.size(5, 200);
    var outcome = Jvm.withAgent("policy=" + policy.id()).run(Histories.class, scenarios);
    assertThat(outcome.output()).endsWith(policy.id());
  }

  @ParameterizedTest
  @CsvSource({"progressive, fast", "relaxed, switching"})
  void soIsEachOneWithTheFastPath(String policy, String phase) throws Exception {
    Jvm jvm =
        Jvm.withAgent("fastPath=on,policy=" + policy).options("-Dstm.internal.phase=" + phase);
    assertThat(jvm.run(Histories.class, Exhaustive.size(5, 200)).output()).endsWith(policy);
  }
}
