package io.optimist.tests.tracking;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.tests.harness.NeverIrrevocable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The parts of a new container have no barriers. Here each container is shared after all. */
@NeverIrrevocable
@SuppressWarnings({"JdkObsolete", "unchecked"})
class ContainersIT {
  private static final List<Integer> NUMBERS = IntStream.range(0, 40).boxed().toList();

  private Collection<Integer> kept;

  /** Each makes a container with the contents of another, which may be of its own class. */
  static Stream<Named<UnaryOperator<Collection<Integer>>>> copiers() {
    return Stream.of(
        named("ArrayList", ArrayList::new),
        named("ArrayDeque", ArrayDeque::new),
        named("LinkedList", LinkedList::new),
        named("PriorityQueue", PriorityQueue::new),
        named("HashSet", HashSet::new),
        named("LinkedHashSet", LinkedHashSet::new),
        named("TreeSet", TreeSet::new),
        named(
            "clone of a list",
            from ->
                from instanceof ArrayList<Integer> list
                    ? (Collection<Integer>) list.clone()
                    : new ArrayList<>(from)),
        named(
            "clone of a set",
            from ->
                from instanceof HashSet<Integer> set
                    ? (Collection<Integer>) set.clone()
                    : new HashSet<>(from)));
  }

  static Stream<Named<UnaryOperator<Map<Integer, Integer>>>> mapCopiers() {
    return Stream.of(
        named("HashMap", HashMap::new),
        named("LinkedHashMap", LinkedHashMap::new),
        named("IdentityHashMap", IdentityHashMap::new),
        named("TreeMap", TreeMap::new),
        named(
            "clone",
            from ->
                from instanceof HashMap<Integer, Integer> map
                    ? (Map<Integer, Integer>) map.clone()
                    : new HashMap<>(from)));
  }

  @ParameterizedTest
  @MethodSource("copiers")
  void copyThatEscapesInAnExceptionSharesNothingWithItsOriginal(
      UnaryOperator<Collection<Integer>> copier) throws Exception {
    Collection<Integer> shared = copier.apply(NUMBERS);

    Object copy =
        seenBeforeRollback(
            () -> {
              Collection<Integer> own = change(copier.apply(shared));
              change(shared);
              return own;
            });

    assertThat(shared).containsExactlyElementsOf(copier.apply(NUMBERS));
    assertThat((Collection<Integer>) copy).containsExactlyElementsOf(change(copier.apply(shared)));
  }

  @ParameterizedTest
  @MethodSource("mapCopiers")
  void norDoesThatOfAMap(UnaryOperator<Map<Integer, Integer>> copier) throws Exception {
    Map<Integer, Integer> plain = NUMBERS.stream().collect(Collectors.toMap(n -> n, n -> n));
    Map<Integer, Integer> shared = copier.apply(plain);

    Object copy =
        seenBeforeRollback(
            () -> {
              Map<Integer, Integer> own = change(copier.apply(shared));
              change(shared);
              return own;
            });

    assertThat(new TreeMap<>(shared)).isEqualTo(plain);
    assertThat(new TreeMap<>((Map<Integer, Integer>) copy)).isEqualTo(change(new TreeMap<>(plain)));
  }

  @ParameterizedTest
  @MethodSource("copiers")
  void oneThatEscapedByAStoreIsUndoneInTheNextTransaction(UnaryOperator<Collection<Integer>> copier)
      throws Exception {
    commit(() -> kept = copier.apply(NUMBERS));

    rollBack(() -> change(kept));

    assertThat(kept).containsExactlyElementsOf(copier.apply(NUMBERS));
  }

  @ParameterizedTest
  @MethodSource("copiers")
  void innerMethodUndoesWhatACallbackDidToItsCallersContainer(
      UnaryOperator<Collection<Integer>> copier) throws Exception {
    Collection<Integer> result =
        atomically(
            () -> {
              Collection<Integer> own = copier.apply(NUMBERS);
              rollBack(() -> change(own));
              own.add(-1);
              return own;
            });

    Collection<Integer> expected = copier.apply(NUMBERS);
    expected.add(-1);
    assertThat(result).containsExactlyElementsOf(expected);
  }

  @Test
  void soDoesOneThatIsGivenABuilderOrAMap() {
    String result =
        Stm.atomic(
            () -> {
              var text = new StringBuilder("a");
              var map = new HashMap<Integer, Integer>(Map.of(1, 1));
              try {
                changeAndFail(text, map);
              } catch (IllegalStateException expected) {
                text.append('b');
              }
              return text + " " + map;
            });

    assertThat(result).isEqualTo("ab {1=1}");
  }

  @Atomic
  private static void changeAndFail(StringBuilder text, Map<Integer, Integer> map) {
    text.setCharAt(0, 'x');
    text.append("a longer text than there is room for");
    change(map);
    throw new IllegalStateException();
  }

  private static Collection<Integer> change(Collection<Integer> numbers) {
    numbers.remove(3);
    for (int number = 100; number > 40; number--) {
      numbers.add(number);
    }
    if (numbers instanceof Queue<Integer> queue) {
      queue.poll();
    } else if (numbers instanceof List<Integer> list) {
      list.set(0, 9);
      list.sort(Comparator.reverseOrder());
    }
    return numbers;
  }

  private static Map<Integer, Integer> change(Map<Integer, Integer> map) {
    map.put(1, -1);
    map.merge(2, 5, Integer::sum);
    map.remove(3);
    for (int key = 40; key < 100; key++) {
      map.computeIfAbsent(key, absent -> -absent);
    }
    return map;
  }
}
