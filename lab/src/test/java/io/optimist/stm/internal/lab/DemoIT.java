package io.optimist.stm.internal.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.lab.launch.PolicyNames;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DemoIT {
  @TempDir Path folder;

  @Test
  void theDefaultAndEveryPolicyKeepTheListCorrect() throws Exception {
    Outcome demo = Outcome.ofStm(folder, "", "demo", "--seconds", "0.3", "--threads", "3");
    assertThat(demo.err()).isEmpty();
    assertThat(demo.out())
        .contains("Threads: 3. Keys: 512 of 1,024. Updates: 10%.", "] unprotected")
        .containsPattern("(?m)^unprotected .* (correct|WRONG: .+)$")
        .containsPattern("\\d+% of its time in the fast phase and \\d+% in the tracked one");
    assertThat(PolicyNames.ALL)
        .isNotEmpty()
        .allSatisfy(
            policy ->
                assertThat(demo.out())
                    .containsPattern("(?m)^" + policy + " +[1-9][\\d,]* +[\\d,]+ +correct$"));
    assertThat(demo.status()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"--threads,0", "--threads,1000", "--threads,x", "--seconds,-1", "--seconds,NaN"})
  void namesABadOption(String option, String value) throws Exception {
    Outcome demo = Outcome.ofStm(folder, "", "demo", option, value);
    assertThat(demo.status()).isEqualTo(2);
    assertThat(demo.out()).isEmpty();
    assertThat(demo.err()).contains(option, value, "stm demo --help").hasLineCount(2);
  }
}
