package io.optimist.stm.internal.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateIT {
  private static final String SMALL = "--size 128 --operations 400 --updates 20 --no-check ";

  /** Every update writes one field, and the look-ups read a table and draw random numbers. */
  private static final String HOT_SET =
      """
      import io.optimist.stm.Atomic;
      import java.util.concurrent.ThreadLocalRandom;
      class Hot {
        final int[] marks = new int[64];
        int changes;
        @Atomic boolean contains(int key) { return marks[key] != 0; }
        @Atomic boolean add(int key) { return put(key, 1 + ThreadLocalRandom.current().nextInt(9)); }
        @Atomic boolean remove(int key) { return put(key, 0); }
        boolean put(int key, int mark) {
          int seen = changes;
          boolean changed = contains(key) != (mark != 0);
          for (int i = 0; i < 8 * mark; i++) contains(i % 64);
          marks[key] = mark;
          changes = seen + 1;
          return changed;
        }
      }
      """;

  @TempDir Path folder;

  @Test
  void showsWhichPoliciesScaleAndWhatHoldsTheOthersBack() throws Exception {
    String report = succeed(SMALL + "--threads 8 -o charts").out();

    assertThat(report).startsWith("SIMULATION").contains("none was wrong");
    assertThat(speedUp(report, "relaxed"))
        .isBetween(2.0, 8.0)
        .isGreaterThan(speedUp(report, "progressive"));
    assertThat(speedUp(report, "lock")).isLessThan(1.1);
    assertThat(figures(report, "aborts", "progressive")[1])
        .isGreaterThan(figures(report, "aborts", "relaxed")[1]);
    assertThat(figures(report, "aborts", "hand-over-hand")).containsOnly(0);
    assertThat(figures(report, "waits", "lock")[0]).isZero();
    assertThat(figures(report, "waits", "lock")[1]).isBetween(75.0, 100.0);
    assertThat(row(report, "cost", "lock")).startsWith("serial gate");
    assertThat(row(report, "cost", "hand-over-hand")).contains("policy's lock");
    assertThat(row(report, "cost", "relaxed")).contains("Node objects", "clock");
    for (String measure : List.of("throughput", "aborts", "waits")) {
      String chart = "simulated-" + measure + "-20.svg";
      assertThat(folder.resolve("charts/" + chart))
          .content()
          .contains("Simulated " + measure, "relaxed", "<circle");
      assertThat(folder.resolve("charts/results.md")).content().contains("(" + chart + ")");
    }
  }

  @Test
  void repeatsItselfOnAContendedSetOfTheUsersAndComparesItWithRealThreads() throws Exception {
    Files.writeString(folder.resolve("Hot.java"), HOT_SET);
    String options =
        "--set Hot.java --size 32 --updates 90 --threads 64 --operations 300 --policy progressive";

    Outcome checked = succeed(options);

    assertThat(succeed(options + " --no-check").out()).isEqualTo(checked.out());
    assertThat(figures(checked.out(), "aborts", "progressive")[1]).isGreaterThan(20);
    assertThat(figures(checked.out(), "waits", "progressive")[1]).isBetween(50.0, 100.0);
    assertThat(row(checked.out(), "cost", "progressive")).contains("Hot objects");
    assertThat(checked.err()).containsPattern("progressive +1 +[\\d,]+ +[\\d,]+ +[+-]\\d+%");
  }

  @Test
  void chargesForTransfersOnlyBetweenCoresAndFollowsTheSeed() throws Exception {
    String options = SMALL + "--threads 4 --policy relaxed ";

    double[] usual = figures(succeed(options).out(), "throughput", "relaxed");
    double[] distant =
        figures(succeed(options + "--price transfer=400").out(), "throughput", "relaxed");
    double[] reseeded = figures(succeed(options + "--seed 2").out(), "throughput", "relaxed");

    assertThat(distant[0]).isEqualTo(usual[0]);
    assertThat(distant[1]).isLessThan(usual[1] / 2);
    assertThat(reseeded).isNotEqualTo(usual);
  }

  @Test
  void attemptsThatKeepLosingRunAlone() throws Exception {
    String report =
        succeed("--policy progressive --updates 100 --threads 64 --operations 2000 --no-check")
            .out();

    assertThat(row(report, "cost", "progressive")).contains("serial gate");
  }

  @Test
  void findsTheWrongAnswersOfAnUnprotectedList() throws Exception {
    Outcome outcome =
        simulate("--policy unprotected --size 8 --updates 100 --threads 8 --operations 400");

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out())
        .contains("WRONG under unprotected, 8 cores")
        .doesNotContain("none was wrong");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --threads 65            | --threads must be from 1 to 64, not 65
          --price speed=1         | a name among call, step
          --price step=NaN        | --price step must be from
          -o stdin                | --output needs a folder
          --set java.util.TreeSet | runs no transaction; mark it @Atomic
          --set ~NeverRemoves     | no set even on one thread: remove(
          --set ~Irrevocable      | goes irrevocable
          """)
  void refusesWithTheCause(String options, String cause) throws Exception {
    String given = options.replace("~", getClass().getPackageName() + ".schedules.UnfitSets$");
    List<String> arguments =
        new ArrayList<>(
            List.of(
                ("simulate --policy progressive --size 8 --operations 400 " + given).split(" ")));
    arguments.add("--class-path=" + Path.of("target/test-classes").toAbsolutePath());

    Outcome outcome = Outcome.ofStm(folder, "", arguments.toArray(String[]::new));

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err().lines().filter(line -> line.startsWith("stm: ")))
        .singleElement()
        .asString()
        .contains(cause);
    assertThat(outcome.err()).doesNotContain("\tat ");
  }

  private Outcome simulate(String options) throws Exception {
    return Outcome.ofStm(folder, "", ("simulate " + options).split(" +"));
  }

  private Outcome succeed(String options) throws Exception {
    Outcome outcome = simulate(options);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome;
  }

  private static double speedUp(String report, String policy) {
    double[] throughput = figures(report, "throughput", policy);
    return throughput[1] / throughput[0];
  }

  private static double[] figures(String report, String table, String policy) {
    return Stream.of(row(report, table, policy).replace(",", "").split(" +"))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private static String row(String report, String table, String policy) {
    return report
        .lines()
        .dropWhile(line -> !line.startsWith("Simulated " + table))
        .map(line -> line.split(" +", 3))
        .filter(cells -> cells.length == 3 && cells[1].equals(policy))
        .findFirst()
        .orElseThrow()[2];
  }
}
