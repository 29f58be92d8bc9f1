package io.optimist.stm.internal.lab.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class TextTest {
  private final TextTable table =
      TextTable.of(List.of(List.of("policy", "n", "x"), List.of("", "1,000", ""))).alignRight(1, 2);
  private final StringWriter printed = new StringWriter();

  @Test
  void plainColumnsLineUp() {
    assertThat(table).hasToString("policy      n  x\n        1,000\n");
  }

  @Test
  void markdownSaysHowColumnsAreAligned() {
    assertThat(table.toMarkdown())
        .isEqualTo(
            """
            | policy |     n | x   |
            | ------ | ----: | --- |
            |        | 1,000 |     |
            """);
  }

  @Test
  void aLongCellStaysOnItsLine() {
    String cell = "word ".repeat(50).strip();
    assertThat(new TextTable(List.of(cell))).hasToString(cell + "\n");
  }

  @Test
  void everyLongStepIsShown() {
    var progress = new ProgressLines(new PrintWriter(printed), 2);
    progress.step("one");
    progress.step("two");
    assertThat(printed.toString().lines()).containsExactly("[1/2] one", "[2/2] two");
  }

  @Test
  void shortStepsAreShownEveryFewSeconds() {
    var now = new AtomicLong();
    var progress = new ProgressLines(new PrintWriter(printed), 10, now::get);
    for (int step = 0; step < 10; step++) {
      now.addAndGet(Duration.ofSeconds(2).toNanos());
      progress.tick("job");
    }
    assertThat(printed.toString().lines().map(String::strip))
        .containsExactly("job: 30%", "job: 60%", "job: 90%");
  }
}
