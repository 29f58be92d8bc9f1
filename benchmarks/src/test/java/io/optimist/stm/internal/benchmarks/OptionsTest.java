package io.optimist.stm.internal.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.benchmarks.suite.Contender;
import io.optimist.stm.internal.benchmarks.suite.Scenarios;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptionsTest {
  @Test
  void theQuickModeCoversEveryWorkloadInAFewMinutes() {
    String plan = bench(0, "--dry-run");
    assertThat(plan).containsPattern("Time: about [1-6] min");
    for (String workload :
        "list skiplist hashset tree treemap hashmap transfers audits counter buffer reservations"
            .split(" ", -1)) {
      for (String contender :
          "default progressive synchronized scalastm multiverse clojure".split(" ", -1)) {
        assertThat(plan).containsPattern("(?m)^" + workload + ", .*: " + contender + " on 2 ");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"--dry-run", "--dry-run --page"})
  void theDefaultMeetsALockOnOneThreadAndOnTwo(String options) {
    String plan = bench(0, options.split(" ", -1));
    for (String workload :
        "cache particles counted matrix streams arrays temporaries collections text router kmeans"
            .split(" ", -1)) {
      for (String run :
          List.of("default on 1", "default on 2", "synchronized on 1", "synchronized on 2")) {
        assertThat(plan).containsPattern("(?m)^" + workload + ", .*: " + run + " ");
      }
    }
    assertThat(plan)
        .containsPattern("router, .*: sequential on 1 ")
        .containsPattern("kmeans, .*: sequential on 1 ")
        .containsPattern("transfers, .*: default on 64 ");
  }

  @Test
  void thePageHasEveryContenderOfTheListAndTheLockPolicyInAboutFiveMinutes() {
    String plan = bench(0, "--dry-run", "--page");
    assertThat(plan)
        .containsPattern("Time: about [45] min")
        .containsPattern("treemap, .*: lock on 1 ");
    for (Contender contender : Scenarios.named("list").orElseThrow().contenders()) {
      assertThat(plan).contains("list, size 512, 10% updates: " + contender.name() + " on 1 ");
    }
  }

  @Test
  void theFullModeHoldsThePapersExperiment() {
    assertThat(bench(0, "--dry-run", "--full", "list"))
        .contains(
            "list, size 512, 5% updates: lock-coupling on 64 threads",
            "list, size 512, 100% updates: unprotected on 1 thread",
            "list, size 51,200, 10% updates: relaxed on 2 threads",
            "list, size 512, 10% updates, after a full GC: elastic on 2 threads")
        .doesNotContain("unprotected on 2", "treemap");
  }

  @Test
  void optionsReplaceTheModesOwnChoices() {
    assertThat(bench(0, "--dry-run list transfers -c lock -t 3 -u 7 -s 9".split(" ", -1)).lines())
        .containsExactly(
            "Cases: 2. Time: about 0 min 5 s.",
            "list, size 9, 7% updates: lock on 3 threads",
            "transfers, size 9, 100% updates: lock on 3 threads");
  }

  @ParameterizedTest
  @CsvSource({
    "lists, unknown workload 'lists'; choose from list",
    "counter -c lazy, unknown contender 'lazy'; choose from default",
    "--full --page, not both",
    "--page tree, --page leaves some workloads out",
    "-t 0, --threads must be from 1",
    "-u 101, --updates must be from 0 to 100",
    "-s 0, --sizes must be from 1",
    "--seconds NaN, --seconds must be from",
    "--iterations 0, --iterations must be from 1",
    "list -c unprotected -t 2, unprotected code needs 1 thread",
    "buffer -t 3, the buffer an even number"
  })
  void namesBadInput(String arguments, String message) {
    assertThat(bench(2, arguments.split(" ", -1))).contains(message, "stm bench --help");
  }

  @Test
  void refusesAnUnusableFolderBeforeMeasuring(@TempDir Path folder) throws Exception {
    Path file = Files.createFile(folder.resolve("file"));
    assertThat(bench(1, "-o", file.toString())).contains("cannot write results to " + file);
  }

  @Test
  void helpListsTheWorkloads() {
    assertThat(bench(0, "--help")).contains("--contenders", "reservations", "startup");
  }

  private static String bench(int status, String... arguments) {
    var text = new StringWriter();
    var writer = new PrintWriter(text);
    int actual = BenchCommand.commandLine().setOut(writer).setErr(writer).execute(arguments);
    assertThat(actual).as(text.toString()).isEqualTo(status);
    return text.toString();
  }
}
