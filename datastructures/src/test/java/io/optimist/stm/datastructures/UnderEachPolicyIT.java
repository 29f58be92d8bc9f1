package io.optimist.stm.datastructures;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs {@link AtomicStructures} under the agent jar, in a JVM per policy. */
class UnderEachPolicyIT {
  /** The optimising compiler more than doubles the time, so it is left to the long runs. */
  private static final String COMPILERS =
      "-XX:TieredStopAtLevel=" + (Boolean.getBoolean("test.exhaustive") ? 4 : 1);

  @ParameterizedTest
  @MethodSource("io.optimist.stm.internal.policy.BuiltInPolicies#names")
  void theStructuresKeepTheirContracts(String policy, @TempDir Path folder) throws Exception {
    String home = System.getProperty("test.java.home", System.getProperty("java.home"));
    Path log = folder.resolve("log");
    Process jvm =
        new ProcessBuilder(
                Path.of(home, "bin", "java").toString(),
                "-javaagent:../stm-agent/target/stm-agent.jar=policy=" + policy,
                COMPILERS,
                "-cp",
                System.getProperty("java.class.path"),
                AtomicStructures.class.getName())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    boolean ended = jvm.waitFor(5, TimeUnit.MINUTES);
    jvm.destroyForcibly();
    String output = Files.readString(log);
    assertThat(ended && jvm.exitValue() == 0).withFailMessage(output).isTrue();
    assertThat(output).containsPattern("[1-9]\\d+ passed under " + policy);
  }
}
