package io.optimist.stm.internal.agent.config;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnknownPropertiesTest {
  @ParameterizedTest
  @CsvSource({
    "stm.polcy, policy",
    "stm.ploicy, policy",
    "STM.policy, policy",
    "stm.fastpath, fastPath",
    "stm.fast.path, fastPath",
    "stm.fast-path, fastPath",
    "stm.fast, fastPath",
    "stm.annotation, annotations",
    "stm.reports, report",
    "stm.lib, libraries"
  })
  void nearMissIsNamedUnderAnyPolicy(String property, String meant) {
    assertThat(UnknownProperties.meantBy(property, true)).isEqualTo(meant);
    assertThat(UnknownProperties.meantBy(property, false)).isEqualTo(meant);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stm.policy",
        "stm.fastPath",
        "stm.internal.phase",
        "stm.backoff.limit",
        "stm.policy.x",
        "stm.version",
        "stm.skip"
      })
  void validNameIsLeftAlone(String property) {
    assertThat(UnknownProperties.meantBy(property, true)).isNull();
  }

  @Test
  void distantNameMayBeThatOfAUsersPolicy() {
    assertThat(UnknownProperties.meantBy("stm.retries", false)).isNull();
    assertThat(UnknownProperties.meantBy("stm.retries", true)).isNotNull();
  }
}
