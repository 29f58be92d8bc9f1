package io.optimist.stm.internal.benchmarks.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.benchmarks.suite.Case;
import io.optimist.stm.internal.benchmarks.suite.JmhRunner;
import io.optimist.stm.internal.benchmarks.suite.Scenario;
import io.optimist.stm.internal.benchmarks.suite.Scenarios;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageTest {
  private static final JmhRunner METHOD =
      new JmhRunner(1, 10, 4, 4, Duration.ofMillis(200), List.of(), List.of());

  @TempDir Path folder;

  @Test
  void aFamilyHasRatiosWithTheirSpreadAndAMean() throws Exception {
    String page =
        page(
            score("particles", "default", 2, 200, 6),
            score("particles", "synchronized", 2, 100, 4),
            score("particles", "synchronized", 1, 900, 0),
            score("matrix", "default", 2, 80, 0),
            score("matrix", "synchronized", 2, 10, 0));
    assertThat(page)
        .contains(
            """
            ## Long writers that seldom meet: speed over synchronized

            | workload       | default, 2 threads |
            | -------------- | -----------------: |
            | particles      |          2.00 +-5% |
            | matrix         |          8.00 +-0% |
            | geometric mean |          4.00 +-3% |

            ![Long writers that seldom meet: speed over synchronized](charts/apart.svg)
            """);
    assertThat(folder.resolve("charts/apart.svg"))
        .content()
        .contains(">default, 2 threads<", ">geometric mean<", ">8.00<", "class=\"error\"");
  }

  @Test
  void anApplicationIsOverItsSequentialRunAndACrowdOverTwoThreads() throws Exception {
    String page =
        page(
            score("kmeans", "sequential", 1, 0.04, 0),
            score("kmeans", "default", 2, 0.06, 0),
            score("transfers", "default", 2, 1_000, 0),
            score("transfers", "default", 64, 750, 0));
    assertThat(page).containsPattern("kmeans +\\| +1.50 ").containsPattern("default +\\| +0.75 ");
  }

  @Test
  void aFailureSpoilsItsRatioAndTheMean() throws Exception {
    String page =
        page(
            score("text", "default", 1, 5, 0),
            Score.failure(point("text", "synchronized", 1)),
            score("arrays", "default", 1, 5, 0),
            score("arrays", "synchronized", 1, 10, 0));
    assertThat(page).containsPattern("text +\\| +FAILED").containsPattern("mean +\\| +FAILED");
    assertThat(Files.readString(folder.resolve("charts/everyday.svg")))
        .contains(">0.50<")
        .doesNotContain("NaN");
  }

  @Test
  void theListHasThroughputsAndTheDefaultItsPhases() throws Exception {
    String page =
        page(
            new Score(point("list", "default", 2), 3_000, 30, 92.6),
            score("list", "lazy", 1, 2_000, 0));
    assertThat(page)
        .containsPattern("default +\\| +- \\| 3,000 \\+-1% \\|")
        .contains("| list, size 512, 10% updates | 93% |");
  }

  private String page(Score... scores) throws Exception {
    return Page.write(List.of(scores), METHOD, folder);
  }

  private static Score score(
      String workload, String contender, int threads, double mean, double deviation) {
    return new Score(point(workload, contender, threads), mean, deviation);
  }

  private static Case point(String workload, String contender, int threads) {
    Scenario scenario = Scenarios.named(workload).orElseThrow();
    return new Case(
        scenario,
        scenario.contender(contender).orElseThrow(),
        scenario.size(),
        scenario.updates(),
        threads,
        false);
  }
}
