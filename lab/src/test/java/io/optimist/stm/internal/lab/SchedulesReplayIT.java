package io.optimist.stm.internal.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code stm schedules} on the paper's schedules and on files. */
class SchedulesReplayIT {
  @TempDir Path folder;

  @Test
  void thePoliciesDoWhatThePaperPredicts() throws Exception {
    Outcome outcome = schedules("--format", "json", "--html", "page.html");

    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.out())
        .containsIgnoringWhitespaces(
            """
            "named": {
              "sigma0": {"progressive": "rejected", "elastic": "accepted", "relaxed": "accepted",
                "hand-over-hand": "accepted", "lock": "rejected"},
              "sigma": {"progressive": "accepted", "elastic": "accepted", "relaxed": "accepted",
                "hand-over-hand": "rejected", "lock": "rejected"},
              "sigma-prime": {"progressive": "rejected", "elastic": "rejected",
                "relaxed": "rejected", "hand-over-hand": "rejected", "lock": "rejected"}
            }
            """)
        .containsPattern(verdict("sigma0", true, false))
        .containsPattern(verdict("sigma", true, true))
        .containsPattern(verdict("sigma-prime", false, false));
    assertThat(folder.resolve("page.html"))
        .content()
        .contains("<b>X4.next</b>", "rejected at step 18: contains aborts (stale read)");
    assertThat(outcome.status()).isZero();
  }

  /** The smallest counter-example to the optimality theorem. */
  @Test
  void onlyRelaxedAcceptsAnObservableReadOfARemovedNode() throws Exception {
    Files.writeString(
        folder.resolve("removed.txt"),
        "INITIAL 1\r\n\r\nA = contains(2)\r\nB = remove(1)\r\na read\r\nb finish\r\na finish\r\n",
        StandardCharsets.UTF_16);

    Outcome outcome = schedules("removed.txt", "--policy", "Relaxed,elastic");

    assertThat(outcome.out())
        .contains("removed: contains(2), remove(1) on {1}", "observable, strictly serializable.")
        .contains("relaxed  accepted")
        .contains("elastic  rejected at step 8: contains aborts (stale window) at a read");
    assertThat(outcome.status()).isZero();
  }

  @Test
  void rightAnswersFromAnImpossibleViewAreCaught() throws Exception {
    // This class reads the last link twice.
    Files.writeString(
        folder.resolve("f"), "A=contains(2)\nB=insert(1)\nA read\nB finish\nA finish");

    Outcome outcome =
        schedules(
            "f",
            "--set",
            "io.optimist.stm.datastructures.SortedListSet",
            "--policy",
            "unprotected,relaxed");

    assertThat(outcome.out())
        .contains("Incorrect: linearizable, not locally serializable")
        .containsPattern("unprotected +accepted, though not locally serializable: A = contains")
        .containsPattern("relaxed +rejected");
    assertThat(outcome.status()).isOne();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          A read 2 | A = insert(1) cannot read here; its next step is 'write head.next = X1'
          A read   | the file ends, but the next step of A = insert(1) is 'write head.next = X1'
          A reed   | 'reed' is no step
          """)
  void aMistakeGetsItsLineAndCause(String step, String cause) throws Exception {
    Files.writeString(folder.resolve("f"), "A = insert(1)\n\n" + step);

    Outcome outcome = schedules("f");

    assertThat(outcome.err()).startsWith("stm: f, line 3: " + cause).hasLineCount(1);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.status()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --format xml           | --format must be text or json
          --keys 2               | --keys needs --all
          --all --keys 9         | --keys must be from 1 to 8
          --all --triples 500001 | --triples must be from 0 to 500000
          --html nowhere/x.html  | a folder that exists
          stdin --html stdin     | would overwrite the schedule
          --policy bogus         | unknown policy 'bogus'
          """)
  void namesABadOption(String options, String cause) throws Exception {
    Outcome outcome = schedules(options.split(" ", -1));

    assertThat(outcome.err()).contains(cause).doesNotContain("\tat ");
    assertThat(outcome.status()).isEqualTo(2);
  }

  private static String verdict(String schedule, boolean observable, boolean serializable) {
    return "\"%s\": \\{[^{}]*\"lsLinearizable\": true,\\s+\"observable\": %s,\\s+\"strictlySerializable\": %s"
        .formatted(schedule, observable, serializable);
  }

  private Outcome schedules(String... arguments) throws Exception {
    return Outcome.ofStm(
        folder,
        "",
        Stream.concat(Stream.of("schedules"), Stream.of(arguments)).toArray(String[]::new));
  }
}
