package io.optimist.tests.relaxation;

import static io.optimist.tests.harness.Transactions.atomically;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Policy;
import io.optimist.tests.harness.Race;
import io.optimist.tests.harness.TrackedPhaseOnly;
import io.optimist.tests.relaxation.styles.DoublyLinked;
import io.optimist.tests.relaxation.styles.IntSet;
import io.optimist.tests.relaxation.styles.MoveToFront;
import io.optimist.tests.relaxation.styles.RotatingTree;
import io.optimist.tests.relaxation.styles.SkipListWithChecks;
import io.optimist.tests.relaxation.styles.SkipListWithHelpers;
import io.optimist.tests.relaxation.styles.WithComparableKeys;
import io.optimist.tests.relaxation.styles.WithComparator;
import io.optimist.tests.relaxation.styles.WithComparingHelper;
import io.optimist.tests.relaxation.styles.WithConditional;
import io.optimist.tests.relaxation.styles.WithFindHelper;
import io.optimist.tests.relaxation.styles.WithFlags;
import io.optimist.tests.relaxation.styles.WithGetters;
import io.optimist.tests.relaxation.styles.WithKeyInElement;
import io.optimist.tests.relaxation.styles.WithLess;
import io.optimist.tests.relaxation.styles.WithLocalComparator;
import io.optimist.tests.relaxation.styles.WithNodeMethods;
import io.optimist.tests.relaxation.styles.WithOptions;
import io.optimist.tests.relaxation.styles.WithSentinelClasses;
import io.optimist.tests.relaxation.styles.WithStringEquality;
import io.optimist.tests.relaxation.styles.WithSubtraction;
import io.optimist.tests.relaxation.styles.WithSwitch;
import io.optimist.tests.relaxation.styles.WithoutSentinels;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Sorted lists run relaxed however they are written, and no structure's answers depend on it. */
@NeverIrrevocable
class StylesIT {
  private static final int STEPS = 1_500;
  private static final int KEYS = 12;

  static Stream<Named<IntSet>> sortedLists() {
    return Stream.of(
        named("getters", new WithGetters()),
        named("find helper", new WithFindHelper()),
        named("no sentinels", new WithoutSentinels()),
        named("compareTo", new WithComparableKeys<>(Integer::toString)),
        named("comparator", new WithComparator()),
        named("comparing helper", new WithComparingHelper(null)),
        named("less", new WithLess()),
        named("subtraction", new WithSubtraction()),
        named("conditional expression", new WithConditional()),
        named("methods of the node", new WithNodeMethods()),
        named("key in the element", new WithKeyInElement()),
        named("skip list with helpers", new SkipListWithHelpers()),
        named("flags", new WithFlags()),
        named("switch", new WithSwitch()),
        named("options", new WithOptions()),
        named("equality of strings", new WithStringEquality()),
        named("local comparator", new WithLocalComparator()),
        named("sentinel classes", new WithSentinelClasses()),
        named("skip list with checks", new SkipListWithChecks()),
        named("doubly linked", new DoublyLinked()));
  }

  static Stream<Named<IntSet>> structures() {
    return Stream.concat(
        sortedLists(),
        Stream.of(
            named("unsorted", new MoveToFront()), named("rotating tree", new RotatingTree())));
  }

  @ParameterizedTest
  @MethodSource("sortedLists")
  @TrackedPhaseOnly
  void updatesRunRelaxed(IntSet set) throws Exception {
    IntStream.range(10, 50).filter(key -> key != 30).forEach(set::add);
    long expected = Policy.current().relaxes() ? 1 : 0;

    assertThat(Counts.during(() -> assertThat(set.add(30)).isTrue()).relaxed())
        .as("add")
        .isEqualTo(expected);

    assertThat(Counts.during(() -> assertThat(set.remove(30)).isTrue()).relaxed())
        .as("remove")
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @MethodSource("sortedLists")
  @TrackedPhaseOnly
  void lookUpsRunRelaxed(IntSet set) throws Exception {
    IntStream.range(10, 50).forEach(set::add);

    Counts counts = Counts.during(() -> assertThat(set.contains(30) && !set.contains(60)).isTrue());

    // Hand-over-hand cannot know beforehand what the function that makes the keys will do.
    boolean relaxes =
        Policy.current() == Policy.HAND_OVER_HAND
            ? !(set instanceof WithComparableKeys)
            : Policy.current().relaxes();
    assertThat(counts.relaxed()).isEqualTo(relaxes ? 2 : 0);
  }

  @ParameterizedTest
  @MethodSource("structures")
  void contentsMatchTheResultsAndPermanentKeysAreAlwaysFound(IntSet set) {
    IntStream.range(0, KEYS / 3).forEach(i -> set.add(3 * i + 2));
    var balance = new AtomicIntegerArray(KEYS);

    Race.repeat(
        2 * STEPS,
        (id, random) -> {
          int key = random.nextInt(KEYS);
          if (key % 3 == 2) {
            assertThat(set.contains(key)).as("contains %d", key).isTrue();
          } else if (random.nextBoolean()) {
            balance.addAndGet(key, set.add(key) ? 1 : 0);
          } else {
            balance.addAndGet(key, set.remove(key) ? -1 : 0);
          }
        });

    for (int key = 0; key < KEYS; key++) {
      assertThat(set.remove(key) ? 1 : 0)
          .as("copies of %d", key)
          .isEqualTo(key % 3 == 2 ? 1 : balance.get(key));
      assertThat(set.contains(key)).isFalse();
    }
  }

  @ParameterizedTest
  @MethodSource("structures")
  void composedOperationsKeepExactlyOneKeyOfEachPair(IntSet set) {
    IntStream.range(0, KEYS).forEach(set::add);

    Race.repeat(
        STEPS,
        (id, random) -> {
          int moved = random.nextInt(KEYS);
          int checked = random.nextInt(KEYS);
          assertThat(
                  atomically(
                      () ->
                          set.remove(moved)
                              ? set.add(moved + KEYS)
                              : set.remove(moved + KEYS) && set.add(moved)))
              .isTrue();
          assertThat(atomically(() -> set.contains(checked) ^ set.contains(checked + KEYS)))
              .isTrue();
        });
  }
}
