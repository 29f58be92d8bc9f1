package io.optimist.tests.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.optimist.stm.Atomic;
import io.optimist.tests.harness.DefaultPolicyOnly;
import java.util.HashSet;
import org.junit.jupiter.api.Test;

/** An array access that fails often takes the message from no other's exception. */
@DefaultPolicyOnly
class HotFailuresIT {
  private final int[] numbers = new int[1];
  private final String[] names = new String[2];

  @Test
  void messagesSurviveTheCompiler() {
    var messages = new HashSet<String>();
    for (int i = 0; i < 40_000; i++) {
      messages.add(catchThrowable(this::readNumber).getMessage());
      messages.add(catchThrowable(this::writeName).getMessage());
    }
    assertThat(messages)
        .containsOnly("Index 1 out of bounds for length 1", "Index -1 out of bounds for length 2");
  }

  @Atomic
  private void readNumber() {
    numbers[0] = numbers[1];
  }

  @Atomic
  private void writeName() {
    names[-1] = "";
  }
}
