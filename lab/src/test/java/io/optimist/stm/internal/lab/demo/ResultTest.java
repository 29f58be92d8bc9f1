package io.optimist.stm.internal.lab.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.lab.demo.Result.Speed;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A result's way from the child JVM to the table and the exit status. */
class ResultTest {
  private static final Speed SPEED = new Speed(3_000_000, 1_234, 2_000_000_000, 92.6);
  private static final Result CORRECT = new Result(SPEED, null);
  private static final Result WRONG = new Result(SPEED, "lost updates on 3 keys");
  private static final Result BROKEN = Result.brokeDown("an operation never returned");

  @TempDir Path folder;

  @Test
  void survivesItsFile() throws Exception {
    Path file = folder.resolve("report");
    for (Result result : List.of(CORRECT, WRONG, BROKEN)) {
      result.write(file);
      assertThat(Result.read(file)).isEqualTo(result);
    }
  }

  @Test
  void anEmptyFileIsNoPass() throws Exception {
    assertThat(Result.read(Files.createFile(folder.resolve("report"))).correct()).isFalse();
  }

  @Test
  void theTableShowsFiguresAndVerdicts() {
    assertThat(ResultTable.format(Map.of("unprotected", WRONG, "elastic", CORRECT, "lock", BROKEN)))
        .containsPattern("unprotected +1,500,000 +- +WRONG: lost updates on 3 keys")
        .containsPattern("elastic +1,500,000 +1,234 +correct")
        .containsPattern("lock +- +- +WRONG: an operation never returned")
        .doesNotContain("No race");
  }

  @Test
  void theTableSaysHowTheDefaultSplitItsTime() {
    assertThat(ResultTable.format(Map.of("default", CORRECT)))
        .contains("93% of its time in the fast phase and 7% in the tracked one");
    assertThat(ResultTable.format(Map.of("default", BROKEN, "lock", CORRECT)))
        .doesNotContain("phase");
  }

  @Test
  void theTableSaysWhenTheUnprotectedListWasLucky() {
    assertThat(ResultTable.format(Map.of("unprotected", CORRECT))).contains("No race hit");
  }

  @Test
  void onlyAPolicyThatGoesWrongFailsTheDemo() {
    assertThat(DemoCommand.exitStatus(Map.of("unprotected", WRONG, "lock", CORRECT))).isZero();
    assertThat(DemoCommand.exitStatus(Map.of("elastic", WRONG, "lock", CORRECT))).isOne();
    assertThat(DemoCommand.exitStatus(Map.of("lock", BROKEN))).isOne();
  }
}
