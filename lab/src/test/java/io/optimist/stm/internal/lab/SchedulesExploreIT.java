package io.optimist.stm.internal.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.lab.schedules.ForgetfulPolicy;
import io.optimist.stm.internal.lab.schedules.ListModel;
import io.optimist.stm.internal.lab.schedules.OpenLists;
import io.optimist.stm.internal.policy.BuiltInPolicies;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code stm schedules --all}: the bounded model check of every policy. */
class SchedulesExploreIT {
  private static final String FIXTURES = Path.of("target/test-classes").toAbsolutePath().toString();

  @TempDir Path folder;

  @Test
  void noPolicyAcceptsAnIncorrectSchedule() throws Exception {
    Outcome outcome = schedules("--all --format json --triples " + (Exhaustive.ON ? 1_000 : 200));
    String json = outcome.out();
    ListModel model = new ListModel(List.of(1, 2, 3));

    assertThat(outcome.err()).contains("[1/6] finding the schedules", "] hand-over-hand");
    assertThat(numbers(json, "explored", "schedules").get(0)).isEqualTo(model.schedules);
    assertThat(numbers(json, "unprotected", "correctAccepted").get(0)).isEqualTo(model.correct);
    assertThat(numbers(json, "unprotected", "incorrectAccepted")).hasSize(2).doesNotContain(0);
    for (String policy : BuiltInPolicies.names()) {
      assertThat(numbers(json, policy, "incorrectAccepted")).as(policy).containsExactly(0, 0);
    }
    List<Integer> relaxed = numbers(json, "relaxed", "correctAccepted");
    for (String other : BuiltInPolicies.names()) {
      assertThat(numbers(json, other, "correctAccepted").get(0)).isBetween(1, relaxed.get(0));
    }
    assertThat(relaxed.get(0))
        .isGreaterThan(numbers(json, "progressive", "correctAccepted").get(0))
        .isEqualTo(model.correct);
    // One lock allows the two sequential orders and no more.
    assertThat(numbers(json, "lock", "correctAccepted").get(0)).isEqualTo(2 * model.scenarios);
    assertThat(numbers(json, "progressive", "notSerializable")).containsExactly(0, 0);
    // The first costs are those of contains.
    assertThat(numbers(json, "relaxed", "mostWrites")).containsExactly(0, 0);
    assertThat(numbers(json, "relaxed", "mostCas")).containsExactly(0, 0);
    assertThat(numbers(json, "hand-over-hand", "mostWrites")).doesNotContain(0);
    assertThat(outcome.status()).isZero();
  }

  @ParameterizedTest
  @ValueSource(classes = {OpenLists.Returning.class, OpenLists.Pooling.class})
  void norOnAListThatUsesItsNodesAgain(Class<?> set) throws Exception {
    int count = Exhaustive.ON ? 20_000 : 300;

    Outcome outcome =
        schedules(
            "--all --format json --policy relaxed --pairs %d --triples %d --set %s"
                .formatted(count, count, set.getName()));

    assertThat(numbers(outcome.out(), "relaxed", "correctAccepted")).doesNotContain(0);
    assertThat(numbers(outcome.out(), "relaxed", "incorrectAccepted")).containsExactly(0, 0);
  }

  @Test
  void anInsertionDoesNotReuseANodeThatItHasPassed() throws Exception {
    Files.writeString(
        folder.resolve("f"),
        """
        version 1
        initial 1 2
        A = remove(1)
        B = insert(3)
        B read 5
        A finish
        B finish
        """);
    Outcome outcome = schedules("f --policy relaxed --set " + OpenLists.Pooling.class.getName());

    assertThat(outcome.out()).containsPattern("relaxed +rejected");
    assertThat(outcome.status()).isZero();
  }

  @Test
  void norWhenBeginsAndCommitsAreSteps() throws Exception {
    List<Integer> keys = Exhaustive.ON ? List.of(1, 2) : List.of(1);
    int triples = Exhaustive.ON ? 300 : 100;

    Outcome outcome =
        schedules("--all --split --format json --keys " + keys.size() + " --triples " + triples);

    assertThat(numbers(outcome.out(), "explored", "schedules").get(0))
        .isGreaterThan(new ListModel(keys).schedules);
    for (String policy : BuiltInPolicies.names()) {
      assertThat(numbers(outcome.out(), policy, "correctAccepted")).doesNotContain(0);
      assertThat(numbers(outcome.out(), policy, "incorrectAccepted")).containsExactly(0, 0);
    }
    assertThat(outcome.status()).isZero();
  }

  @Test
  void aBrokenPolicyIsCaughtWithACounterExampleThatReplays() throws Exception {
    String policy = ForgetfulPolicy.class.getName();

    Outcome found = schedules("--all --keys 1 --triples 0 --policy " + policy);

    assertThat(found.out())
        .contains("Counter-example for unprotected: insert(1), insert(1) on {}")
        .contains("Counter-example for " + policy + ": insert(1), insert(1) on {}")
        .contains("write head.next = X1'", "It is not linearizable");
    assertThat(found.status()).isOne();

    Files.writeString(folder.resolve("f"), found.out().substring(found.out().indexOf("version 1")));
    Outcome replayed = schedules("f --policy progressive," + policy);

    assertThat(replayed.out())
        .containsPattern("progressive +rejected")
        .containsPattern("ForgetfulPolicy +accepted, though not linearizable");
    assertThat(replayed.status()).isOne();
  }

  @Test
  void findsTheRaceInAUsersOwnSetAndRepeatsItself() throws Exception {
    Files.writeString(
        folder.resolve("Flags.java"),
        """
        package mine;
        import io.optimist.stm.Atomic;
        class Flags {
          private final boolean[] flags = new boolean[8];
          @Atomic boolean contains(int key) { return key < 8 && flags[key]; }
          @Atomic void set(int key) { flags[key] = true; }
          // Two transactions, where there has to be one.
          boolean add(int key) { if (contains(key)) return false; set(key); return true; }
          @Atomic boolean remove(int key) { boolean was = flags[key]; flags[key] = false; return was; }
        }
        """);
    String options = "--all --keys 2 --triples 50 --seed 7 --policy progressive --set Flags.java";

    Outcome outcome = schedules(options);

    assertThat(outcome.out())
        .contains("Set: mine.Flags", "Counter-example for progressive: insert(1), insert(1) on {}")
        .contains("write flags[1] = true", "sampled with seed 7");
    assertThat(outcome.status()).isOne();
    assertThat(schedules(options).out()).isEqualTo(outcome.out());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --all --keys 6 --triples all | schedules, and the limit is 500,000
          --set Missing                | no class Missing
          --set java.lang.Object       | has no method boolean contains(int)
          --set java.util.TreeSet      | runs no transaction; mark it @Atomic
          --set ~NeverRemoves          | no set even on one thread: remove(1) on {1} responds false
          --set ~Irrevocable           | goes irrevocable
          --set ~Remembering           | is not deterministic
          """)
  void refusesWhatItCannotExplore(String options, String cause) throws Exception {
    Outcome outcome =
        schedules(options.replace("~", getClass().getPackageName() + ".schedules.UnfitSets$"));

    assertThat(outcome.err()).contains(cause).doesNotContain("\tat ");
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.status()).isEqualTo(2);
  }

  /** Returns, for each member named {@code parent}, the first number named {@code name} in it. */
  private static List<Integer> numbers(String json, String parent, String name) {
    return Pattern.compile("(?s)\"" + parent + "\": .*?\"" + name + "\": (\\d+)")
        .matcher(json)
        .results()
        .map(match -> Integer.valueOf(match.group(1)))
        .toList();
  }

  private Outcome schedules(String options) throws Exception {
    List<String> arguments = new ArrayList<>(List.of("schedules", "--class-path", FIXTURES));
    arguments.addAll(List.of(options.split(" ", -1)));
    return Outcome.ofStm(folder, "", arguments.toArray(String[]::new));
  }
}
