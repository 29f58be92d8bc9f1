package io.optimist.stm.internal.benchmarks.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.benchmarks.suite.Case;
import io.optimist.stm.internal.benchmarks.suite.Scenario;
import io.optimist.stm.internal.benchmarks.suite.Scenarios;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final Scenario LIST = Scenarios.named("list").orElseThrow();
  private static final List<Score> SCORES =
      List.of(
          new Score(point("relaxed", 2), 3_000, 60),
          new Score(point("relaxed", 64), 2_500, Double.NaN),
          new Score(point("lazy", 2), 2_000, 20),
          new Score(point("harris", 2), 1_500, 15),
          new Score(point("clojure", 2), 6, 0),
          Score.failure(point("scalastm", 2)));

  @TempDir Path folder;

  @Test
  void aTableShowsSpreadFailuresAndCrowdedRuns() {
    assertThat(ScoreTables.format(SCORES, 2))
        .contains(
            """
            ## list, size 512, 10% updates

            | threads  |          2 |   64* |
            | -------- | ---------: | ----: |
            | relaxed  | 3,000 +-2% | 2,500 |
            | lazy     | 2,000 +-1% |     - |
            | harris   | 1,500 +-1% |     - |
            | clojure  |  6.00 +-0% |     - |
            | scalastm |     FAILED |     - |
            """);
  }

  @Test
  void aRatioIsToTheBestRivalOnAsManyThreads() {
    assertThat(ScoreTables.format(SCORES, 2))
        .containsPattern("relaxed on 2 threads \\| +1.50x \\| +- \\| +500.00x \\| +- \\|")
        .doesNotContain("relaxed on 64 threads", "lazy on");
  }

  @Test
  void barsAreRankedAndColouredByKind() throws Exception {
    Charts.write(SCORES, 2, folder);
    assertThat(folder.resolve("list-size-512-10-updates-2-threads.svg"))
        .content()
        .containsSubsequence(">Optimist<", ">hand-written<", ">other STM<")
        .containsSubsequence(">relaxed<", ">3,000<", ">lazy<", ">harris<", ">clojure<", ">6.00<")
        .doesNotContain("scalastm", "one lock");
  }

  @Test
  void manyThreadCountsMakeALine() throws Exception {
    var scores = new ArrayList<Score>();
    for (int threads : List.of(8, 1, 2, 4)) {
      scores.add(new Score(point("lazy", threads), 100.0 * threads, 0));
    }
    Charts.write(scores, 2, folder);
    assertThat(folder.resolve("list-size-512-10-updates.svg"))
        .content()
        .containsSubsequence("than the 2 cores", ">800<", ">1<", ">2<", ">4<", ">8<", ">lazy<");
  }

  private static Case point(String contender, int threads) {
    return new Case(LIST, LIST.contender(contender).orElseThrow(), 512, 10, threads, false);
  }
}
