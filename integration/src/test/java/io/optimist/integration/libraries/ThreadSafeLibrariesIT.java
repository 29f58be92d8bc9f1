package io.optimist.integration.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.Policy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Real libraries that synchronize themselves work on after transactions that used them and threw.
 */
class ThreadSafeLibrariesIT {
  @ParameterizedTest
  @EnumSource(names = {"PROGRESSIVE", "HAND_OVER_HAND", "LOCK"})
  void loggersCachesADatabaseAndMetrics(Policy policy) throws Exception {
    assertThat(Jvm.withAgent("policy=" + policy.id()).run(Failures.class).cleanOutput())
        .containsExactly(
            "Logback: 0;0 after;1;1 after;2;2 after;",
            "Log4j: 0;0 after;1;1 after;2;2 after;",
            "Guava: size 4 of 4 entries, 40 misses, 36 evictions",
            "Caffeine: size 4 of 4 entries, 40 misses, 36 evictions",
            "Guava's plain multimap: {}",
            "H2: 10 after the rollback, 7 after three commits",
            "Metrics: 50 counted, 50 timed, 50 sampled up to 49",
            "the application's own count: 0");
  }

  @Test
  void coroutines() throws Exception {
    Class<?> program = Class.forName("io.optimist.integration.kotlin.CoroutinesKt");
    assertThat(Jvm.withAgent().run(program).cleanOutput())
        .containsExactly("received 100 in order", "state 100, launched 100, own count 0");
  }
}
