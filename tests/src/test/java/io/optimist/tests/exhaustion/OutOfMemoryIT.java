package io.optimist.tests.exhaustion;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.OwnJvm;
import io.optimist.tests.harness.Policy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Wherever memory runs out, no lock stays held and no write stays behind. */
@OwnJvm
class OutOfMemoryIT {
  @ParameterizedTest
  @EnumSource
  void atOneAllocationAfterAnother(Policy policy) throws Exception {
    var jvm = Jvm.withAgent("policy=" + policy.id()).options("-Xmx24m", "-XX:-UseTLAB");
    assertThat(jvm.run(FullHeap.class).cleanOutput()).endsWith("hoarding");
  }

  @Test
  void whileCallsAreLinkedAnew() throws Exception {
    var jvm = Jvm.withAgent().options("-Xmx24m", "-XX:-UseTLAB");
    assertThat(jvm.run(HotOnFullHeap.class).cleanOutput()).containsExactly("counted");
  }
}
