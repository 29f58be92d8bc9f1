package io.optimist.tests.relaxation;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Policy;
import io.optimist.tests.harness.TrackedPhaseOnly;
import io.optimist.tests.relaxation.styles.SkipListWithHelpers;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The relaxing policies relax searches, and nothing else. */
@NeverIrrevocable
class RelaxedSearchIT {
  private final boolean relaxes = Policy.current().relaxes();
  private final Intruder intruder = new Intruder();
  private final IntChain numbers = new IntChain();

  @BeforeEach
  void fill() {
    IntStream.range(0, 10).forEach(i -> numbers.add(2 * i));
  }

  /** The paper's sigma0: insert(2), then insert(5), while contains(5) stands at 3. */
  private KeyChain sigmaZero() {
    KeyChain set = KeyChain.of(intruder, 3, 1, 3, 4);
    intruder.arm(
        () -> {
          set.add(2);
          set.add(5);
        });
    return set;
  }

  @Optimistic
  @Test
  void sigmaZeroIsAcceptedOnlyByARelaxingPolicy() throws Exception {
    KeyChain set = sigmaZero();

    Counts counts = Counts.during(() -> assertThat(set.contains(5)).isTrue());

    assertThat(counts.aborts()).isEqualTo(relaxes ? 0 : 1);
    assertThat(set.values()).containsExactly(1, 2, 3, 4, 5);
  }

  @Optimistic
  @Test
  void strictMethodRejectsSigmaZero() throws Exception {
    KeyChain set = sigmaZero();
    assertThat(Counts.during(() -> assertThat(set.containsStrictly(5)).isTrue()).aborts())
        .isEqualTo(1);
  }

  @Optimistic
  @Test
  void strictMethodStaysStrictInsideAnotherTransaction() throws Exception {
    KeyChain set = sigmaZero();
    assertThat(Counts.during(() -> commit(() -> set.containsStrictly(5))).aborts()).isEqualTo(1);
  }

  @Optimistic
  @Test
  void updateFarBehindAnInsertAbortsItOnlyWithoutRelaxation() throws Exception {
    KeyChain set = KeyChain.of(intruder, 50, 10, 20, 30, 40, 50, 60);
    intruder.arm(() -> set.take(20));

    assertThat(Counts.during(() -> set.add(55)).aborts()).isEqualTo(relaxes ? 0 : 1);
    assertThat(set.values()).containsExactly(10, 30, 40, 50, 55, 60);
  }

  @Optimistic
  @Test
  @TrackedPhaseOnly
  void soDoesAnInsertionIntoASkipListWhoseNodesHaveOnlyFinalFields() throws Exception {
    var set = new SkipListWithHelpers();
    IntStream.range(10, 50).forEach(set::add);
    intruder.arm(() -> set.add(8));

    Counts counts =
        Counts.during(
            () ->
                commit(
                    () -> {
                      set.add(45); // It is there, so this only searches.
                      intruder.strike();
                    }));

    assertThat(counts.aborts()).isEqualTo(relaxes ? 0 : 1);
  }

  @Test
  @TrackedPhaseOnly
  void eachCommitWithASearchCountsOnce() throws Exception {
    Counts counts =
        Counts.during(
            () -> {
              numbers.contains(15);
              numbers.add(15);
              numbers.remove(15);
              commit(
                  () -> {
                    numbers.contains(12);
                    numbers.contains(16);
                  });
              rollBack(() -> numbers.contains(12));
            });
    // Hand-over-hand relaxes only a method that it knows in advance to do nothing but search.
    long otherwise = Policy.current() == Policy.HAND_OVER_HAND ? 1 : 0;
    assertThat(counts).isEqualTo(new Counts(4, 0, 0, relaxes ? 4 : otherwise));
  }

  @Test
  void wholeListOperationsAreNotRelaxed() throws Exception {
    Counts counts =
        Counts.during(
            () -> {
              numbers.size();
              numbers.countBelow(15);
              numbers.drain();
            });
    assertThat(counts).isEqualTo(new Counts(3, 0, 0, 0));
  }

  @Test
  void strictMethodAndJdkSearchesAreNotRelaxed() throws Exception {
    KeyChain set = KeyChain.of(intruder, 0, 1, 2, 3, 4, 5);
    var tree = new TreeSet<>(numbers.keys());

    Counts counts =
        Counts.during(
            () -> {
              set.containsStrictly(5);
              atomically(() -> tree.contains(18));
            });

    assertThat(counts).isEqualTo(new Counts(2, 0, 0, 0));
  }

  @Test
  void undoneUpdatesLeaveTheListUsable() throws Exception {
    List<Integer> before = numbers.keys();

    rollBack(
        () -> {
          numbers.remove(8);
          numbers.add(9);
          numbers.remove(10);
        });
    assertThat(numbers.keys()).isEqualTo(before);

    Counts counts =
        Counts.during(
            () -> assertThat(numbers.add(9) && numbers.add(11) && numbers.remove(8)).isTrue());
    assertThat(counts.aborts()).isZero();
    assertThat(numbers.keys()).containsExactly(0, 2, 4, 6, 9, 10, 11, 12, 14, 16, 18);
  }

  @Test
  void searchSeesTheTransactionsOwnUpdates() throws Exception {
    List<Boolean> answers =
        atomically(
            () ->
                List.of(
                    numbers.add(7),
                    numbers.contains(7),
                    numbers.remove(8),
                    numbers.contains(8),
                    numbers.add(8),
                    numbers.remove(7),
                    numbers.contains(18)));

    assertThat(answers).containsExactly(true, true, true, false, true, true, true);
    assertThat(numbers.keys()).containsExactly(0, 2, 4, 6, 8, 10, 12, 14, 16, 18);
  }
}
