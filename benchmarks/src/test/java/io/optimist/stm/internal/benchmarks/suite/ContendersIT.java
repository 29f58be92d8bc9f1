package io.optimist.stm.internal.benchmarks.suite;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.benchmarks.ChildJvm;
import io.optimist.stm.internal.lab.launch.Jvm;
import io.optimist.stm.internal.lab.launch.PolicyNames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The contenders that need the agent, in a JVM for the default and for each policy. */
class ContendersIT {
  @TempDir Path folder;

  @ParameterizedTest
  @FieldSource("io.optimist.stm.internal.lab.launch.PolicyNames#ALL")
  void aPolicyPassesEveryCheck(String policy) throws Exception {
    assertRight(PolicyNames.jvmOptions(policy), List.of(policy), policy);
  }

  @Test
  void theYardsticksPassTheirsWithNoTransaction() throws Exception {
    assertRight(
        Jvm.unprotectedOptions(),
        List.of("synchronized", "read-write-lock", "unprotected"),
        "no transaction");
  }

  private void assertRight(List<String> options, List<String> contenders, String lastLine)
      throws Exception {
    List<String> expected = new ArrayList<>();
    Exercise.cases().stream()
        .filter(
            point -> Exercise.needsAgent(point) && contenders.contains(point.contender().name()))
        .forEach(point -> expected.add(point + ": right"));
    expected.add(lastLine);

    List<String> arguments = new ArrayList<>(options);
    // These runs end before the optimising compiler would pay for itself.
    arguments.add("-XX:TieredStopAtLevel=1");
    arguments.addAll(List.of("-cp", System.getProperty("java.class.path")));
    arguments.add(Exercise.class.getName());
    arguments.addAll(contenders);
    assertThat(ChildJvm.run(folder, 0, arguments).lines())
        .hasSizeGreaterThan(10)
        .isEqualTo(expected);
  }
}
