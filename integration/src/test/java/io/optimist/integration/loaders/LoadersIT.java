package io.optimist.integration.loaders;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.integration.Jars;
import io.optimist.tests.harness.Jvm;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadersIT {
  /** Relaxed searches, the report and light twins each keep records of their own about classes. */
  @ParameterizedTest
  @CsvSource({"policy=progressive, ''", "'policy=relaxed,report', ''", "fastPath=on, fast"})
  void pluginsShareTheAgentsRuntimeAndAreCollected(String settings, String phase) throws Exception {
    String entries = "[Key[number=2], Key[number=1], refused, timed out]";
    List<String> expected = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      expected.add(
          kind + ": [Key[number=1], Key[number=2]], calls 2, hooks 2, irrevocable 0, " + entries);
      expected.add(kind + " joins the host's transaction: " + entries);
      expected.add(kind + " is collected");
    }

    assertThat(
            Jvm.withAgent(settings)
                .options("-Dstm.internal.phase=" + phase)
                .run(PluginHost.class, Jars.of(getClass()).toString(), Jars.core().toString())
                .output())
        .isEqualTo(expected);
  }

  @Test
  void classesLoadedBySeveralThreadsAtOnceAreAtomic() throws Exception {
    assertThat(Jvm.withAgent().run(LoadingRace.class).cleanOutput())
        .hasSize(10)
        .containsOnly("200 after races for 2");
  }
}
