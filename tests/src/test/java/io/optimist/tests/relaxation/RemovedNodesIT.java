package io.optimist.tests.relaxation;

import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Stm;
import io.optimist.stm.Untracked;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Policy;
import io.optimist.tests.harness.TrackedPhaseOnly;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Under {@code relaxed}, searches of a list that keeps its nodes to itself outlive more changes.
 */
@Optimistic
@NeverIrrevocable
@TrackedPhaseOnly
class RemovedNodesIT {
  private static final List<Kind> KINDS = List.of(Kind.values());
  private static final int[] KEYS = {10, 20, 30, 40, 50, 60};

  private final int unlessRelaxed = Policy.current() == Policy.RELAXED ? 0 : 1;
  private final Intruder intruder = new Intruder();
  private final Intruder afterSearch = new Intruder();
  private final ConfinedChain list = new ConfinedChain(intruder, 30, KEYS);
  private final ConfinedChain unpaused = new ConfinedChain(intruder, 0, KEYS);
  private final Cell cell = new Cell();

  @Test
  void updateWalksThroughRemovedNodes() throws Exception {
    intruder.arm(() -> List.of(30, 40).forEach(list::remove));

    assertThat(Counts.during(() -> list.add(55)).aborts()).isEqualTo(unlessRelaxed);
    assertThat(list.values()).containsExactly(10, 20, 50, 55, 60);
  }

  @Test
  void readerThatStopsAmongRemovedNodesCommitsInHindsight() throws Exception {
    intruder.arm(() -> List.of(30, 40).forEach(list::remove));
    var answer = new AtomicBoolean();

    assertThat(Counts.during(() -> answer.set(list.contains(40))).aborts())
        .isEqualTo(unlessRelaxed);
    assertThat(answer.get()).isEqualTo(unlessRelaxed == 0);
  }

  @Test
  void updateThatStopsAmongRemovedNodesRunsAgain() throws Exception {
    intruder.arm(() -> list.remove(30));

    assertThat(Counts.during(() -> list.add(35)).aborts()).isEqualTo(1);
    assertThat(list.values()).containsExactly(10, 20, 35, 40, 50, 60);
  }

  @Test
  void updateOutlivesLinksThatChangedBack() throws Exception {
    for (int visitor : new int[] {15, 25}) {
      intruder.arm(() -> assertThat(unpaused.add(visitor) && unpaused.remove(visitor)).isTrue());

      assertThat(Counts.during(() -> unpaused.remove(20)).aborts()).isEqualTo(unlessRelaxed);
      assertThat(unpaused.values()).containsExactly(10, 30, 40, 50, 60);
      unpaused.add(20);
    }
  }

  @Test
  void updateRunsAgainIfItsNodeWasRemovedWithItsLinkAsItWas() {
    intruder.arm(() -> unpaused.remove(10));

    unpaused.remove(20);

    assertThat(unpaused.values()).containsExactly(30, 40, 50, 60);
  }

  @Test
  void linkThatChangedInTheCommitThatRemovedItsNodeIsNotFollowed() {
    // The old 30 ends up leading to 50, though the two were never neighbours.
    intruder.arm(() -> commit(() -> List.of(list.remove(40), list.remove(30))));

    assertThat(list.around(40)).isEqualTo("20..50");
  }

  @Test
  void nothingNewerThanAWindowInThePastIsEverSeen() {
    var seen = new ArrayList<String>();
    intruder.arm(
        () -> {
          list.remove(30);
          commit(() -> cell.value = list.remove(40) ? 1 : -1);
        });

    Stm.atomic(() -> record(seen, list.contains(40), cell.value));

    assertThat(seen).isNotEmpty().isSubsetOf("true 0", "false 1");
  }

  @Test
  void objectThatAChangeHandedOverIsNotReturnedInHindsight() {
    // The cell is shared while 40 is in the list.
    intruder.arm(
        () -> {
          list.remove(30);
          list.remove(40);
          cell.value = 99;
        });

    assertThat(Stm.atomic(() -> list.contains(40) ? cell.value : -1)).isEqualTo(-1);
  }

  @Test
  void objectThatWasHandedOverBeforeTheSearchIsNotReturnedInHindsight() {
    var isPrivate = new Cell();
    afterSearch.arm(
        () -> {
          commit(() -> isPrivate.value = 1);
          cell.value = 99;
        });

    long answer =
        Stm.atomic(
            () -> {
              if (isPrivate.value == 1) {
                return -1L;
              }
              afterSearch.strike();
              long seen = cell.value;
              return unpaused.contains(20) ? seen : 0L;
            });

    assertThat(answer).isEqualTo(-1);
  }

  @Test
  void objectThatWasHandedOverAndBackIsNotValidatedByTheLink() {
    // The cell is shared while 25 is not in the list.
    afterSearch.arm(
        () -> {
          unpaused.add(25);
          cell.value++;
          unpaused.remove(25);
        });

    Stm.atomic(
        () -> {
          if (!unpaused.contains(25)) {
            var before = cell.value;
            afterSearch.strike();
            cell.value = before + 1;
          }
        });

    assertThat(cell.value).isEqualTo(2);
  }

  @Test
  void secondSearchDoesNotBuildOnAWindowInThePast() {
    intruder.arm(
        () -> {
          list.remove(30);
          commit(() -> List.of(list.remove(40), unpaused.add(45)));
        });

    assertThat(Stm.atomic(() -> list.contains(40) != unpaused.contains(45))).isTrue();
  }

  @Test
  void nodeThatLeavesByAStaticFieldIsNotPassed() {
    var chain = new LeakyChains.ByStaticField(new Key(10, intruder), new Key(20));
    intruder.arm(
        () -> {
          chain.removeFirst();
          LeakyChains.ByStaticField.Node.removed().next = null;
        });

    assertThat(chain.contains(new Key(20))).isTrue();
  }

  @Test
  void nodeThatAnInheritedMethodChangesIsNotPassed() {
    var chain = new LeakyChains.ByInheritedMethod(new Key(10, intruder), new Key(20));
    intruder.arm(() -> chain.removeFirst().run());

    assertThat(chain.contains(new Key(20))).isTrue();
  }

  /** The interrupted transaction has to fit in between two of the intruder's, or at either end. */
  @Test
  void anyInterruptedTransactionIsSerializable() {
    var random = new SplittableRandom(17);
    for (int round = 0; round < 400; round++) {
      List<List<Step>> others = new ArrayList<>();
      for (int count = 1 + random.nextInt(5); count > 0; count--) {
        others.add(Step.some(random, false));
      }
      // A writer that the intruder dooms would be waited for, so only the last step may write.
      List<Step> own = Step.some(random, true);
      var chain = new ConfinedChain(intruder, KEYS[random.nextInt(KEYS.length)], KEYS);
      var answers = new ArrayList<Object>();
      intruder.arm(() -> others.forEach(steps -> answers.add(Step.run(steps, chain))));

      Object answer = Step.run(own, chain);
      intruder.strike();

      assertThat(serialOutcomes(own, others))
          .as("%s beside %s", own, others)
          .contains(List.of(answer, answers, chain.values()));
    }
  }

  private static List<Object> serialOutcomes(List<Step> own, List<List<Step>> others) {
    var outcomes = new ArrayList<Object>();
    for (int place = 0; place <= others.size(); place++) {
      var model = new TreeSet<>(IntStream.of(KEYS).boxed().toList());
      var answers = new ArrayList<Object>();
      others.subList(0, place).forEach(steps -> answers.add(Step.run(steps, model)));
      Object answer = Step.run(own, model);
      others.subList(place, others.size()).forEach(steps -> answers.add(Step.run(steps, model)));
      outcomes.add(List.of(answer, answers, List.copyOf(model)));
    }
    return outcomes;
  }

  @Untracked
  private static void record(List<String> seen, boolean found, long value) {
    seen.add(found + " " + value);
  }

  private enum Kind {
    AROUND,
    ADD,
    REMOVE
  }

  private record Step(Kind kind, int key) {
    static List<Step> some(SplittableRandom random, boolean writesLastOnly) {
      var steps = new ArrayList<Step>();
      for (int left = random.nextInt(3) == 0 ? random.nextInt(3) : 0; left >= 0; left--) {
        Kind kind =
            KINDS.get(
                writesLastOnly
                    ? random.nextInt(left > 0 ? 1 : 3)
                    : Math.min(2, 1 + random.nextInt(3)));
        steps.add(
            new Step(
                kind, kind == Kind.REMOVE ? 10 * random.nextInt(2, 6) : 5 * random.nextInt(3, 12)));
      }
      return steps;
    }

    /** Builds its answer from locals, since a list would be one more thing that it had read. */
    static Object run(List<Step> steps, ConfinedChain chain) {
      Step first = steps.get(0);
      Step second = steps.size() > 1 ? steps.get(1) : null;
      Step third = steps.size() > 2 ? steps.get(2) : null;
      return Stm.atomic(
          () ->
              first.on(chain)
                  + (second == null ? "" : second.on(chain))
                  + (third == null ? "" : third.on(chain)));
    }

    static Object run(List<Step> steps, TreeSet<Integer> model) {
      return steps.stream().map(step -> step.on(model)).collect(Collectors.joining());
    }

    String on(ConfinedChain chain) {
      return kind == Kind.AROUND
          ? chain.around(key)
          : (kind == Kind.ADD ? chain.add(key) : chain.remove(key)) ? "+" : "-";
    }

    String on(TreeSet<Integer> model) {
      return kind == Kind.AROUND
          ? Objects.toString(model.lower(key), "") + ".." + Objects.toString(model.ceiling(key), "")
          : (kind == Kind.ADD ? model.add(key) : model.remove(key)) ? "+" : "-";
    }
  }
}
