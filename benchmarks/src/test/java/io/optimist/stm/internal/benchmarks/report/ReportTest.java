package io.optimist.stm.internal.benchmarks.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.benchmarks.suite.Case;
import io.optimist.stm.internal.benchmarks.suite.Scenario;
import io.optimist.stm.internal.benchmarks.suite.Scenarios;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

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
  void barsAreAsLongAsTheirScores() throws Exception {
    Charts.write(SCORES, 2, folder);
    assertThat(attributes("list-size-512-10-updates-2-threads.svg", "rect", "width"))
        .as("the background, three keys of the legend, and the bars")
        .containsExactly(760.0, 12.0, 12.0, 12.0, 539.2, 359.5, 269.6, 1.1);
  }

  @Test
  void manyThreadCountsMakeALine() throws Exception {
    var scores = new ArrayList<Score>();
    for (int threads : List.of(8, 1, 2, 4)) {
      scores.add(new Score(point("lazy", threads), 100.0 * threads, 0));
    }
    Charts.write(scores, 2, folder);
    String file = "list-size-512-10-updates.svg";
    assertThat(attributes(file, "circle", "cx")).containsExactly(70.0, 243.3, 416.7, 590.0);
    assertThat(attributes(file, "circle", "cy")).containsExactly(349.3, 308.5, 227.0, 64.0);
  }

  private List<Double> attributes(String file, String tag, String name) throws Exception {
    NodeList elements =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve(file).toFile())
            .getElementsByTagName(tag);
    var values = new ArrayList<Double>();
    for (int index = 0; index < elements.getLength(); index++) {
      values.add(Double.valueOf(((Element) elements.item(index)).getAttribute(name)));
    }
    return values;
  }

  private static Case point(String contender, int threads) {
    return new Case(LIST, LIST.contender(contender).orElseThrow(), 512, 10, threads, false);
  }
}
