package io.optimist.stm.internal.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.lab.launch.PolicyNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the built jar for a moment per case. It judges no speed. */
class BenchIT {
  @TempDir Path folder;

  @Test
  void writesATableJsonAndAChart() throws Exception {
    String output = bench(0, "list buffer -c relaxed,synchronized -t 2 --after-gc");
    assertThat(output).contains("[4/4]").containsPattern("relaxed on 2 threads .* \\d\\.\\d\\dx");
    assertThat(output).doesNotContain("commits");
    assertThat(folder.resolve("jmh.log")).content().contains(" commits, ");
    assertThat(folder.resolve("results.md"))
        .content()
        .containsPattern("\\| synchronized +\\| +\\d");
    assertThat(folder.resolve("results.json"))
        .content()
        .contains("\"contender\" : \"relaxed\"", "\"workload\" : \"buffer\"", "ops/ms");
    assertThat(folder.resolve("list-size-512-10-updates-after-a-full-gc-2-threads.svg"))
        .content()
        .contains(">relaxed<", ">synchronized<");
  }

  @Test
  void thePageHasRatiosPhasesAndTheirCharts() throws Exception {
    String output = bench(0, "--page router -c default,sequential -J=-Dstm.fastPath=off -t 1");
    assertThat(folder.resolve("page.md"))
        .content()
        .isSubstringOf(output)
        .containsPattern("\\| router +\\| +\\d+\\.\\d+ \\|")
        .containsPattern("\\| router, size 200.* \\| +0% \\|")
        .contains("(charts/application.svg)");
    assertThat(folder.resolve("charts/application.svg")).content().contains(">default, 1 thread<");
    assertThat(folder.resolve("results.json")).content().contains("\"fastPhase\"");
  }

  @Test
  void casesTakeTurnsByForkAndAMislabelledOneDropsOut() throws Exception {
    String output =
        bench(1, "counter -c elastic,synchronized,concurrent -J=-Dstm.policy=lock --forks 2");
    assertThat(output)
        .containsOnlyOnce("elastic ran under lock")
        .contains("FAILED", "1 of 3 cases failed")
        .containsPattern("\\| concurrent +\\| +[\\d,]+ \\+-");
    assertThat(found("Parameters: .*contender = (\\w+)", "jmh.log"))
        .containsExactly("elastic", "synchronized", "concurrent", "synchronized", "concurrent");
    assertThat(found("\"contender\" : \"(\\w+)", "results.json"))
        .containsExactly("synchronized", "concurrent");
    assertThat(found("\"forks\" : (\\d+)", "results.json")).containsExactly("2", "2");
    assertThat(found("\"rawData\" : \\[(\\s*\\[[^\\]]+\\],?){2}\\s*\\]", "results.json"))
        .hasSize(2);
  }

  @Test
  void measuresMemoryAndStartUp() throws Exception {
    String output = bench(0, "memory startup");
    for (String policy : PolicyNames.ALL) {
      assertThat(output).containsPattern("\\| " + policy + " +\\| +[1-9][\\d.]+( \\| +[\\d.]+){2}");
    }
    assertThat(output).containsPattern("HashMap.* \\d+\\.\\d\\dx").containsPattern("5,000.*\\dx");
  }

  private List<String> found(String pattern, String file) throws IOException {
    String text = Files.readString(folder.resolve(file));
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private String bench(int status, String options) throws Exception {
    var arguments =
        new ArrayList<>(List.of("-Djmh.ignoreLock=true", "-XX:TieredStopAtLevel=1", "-jar"));
    arguments.addAll(List.of("target/benchmarks.jar", "-o", folder.toString()));
    arguments.add("-J=-XX:TieredStopAtLevel=1");
    arguments.addAll(
        List.of((options + " --warmups 0 --iterations 1 --seconds 0.05").split(" ", -1)));
    return ChildJvm.run(folder, status, arguments);
  }
}
