package io.optimist.tests.tracking;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Tracking;
import java.util.AbstractCollection;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * An iterator that is made for a loop is stepped with no barrier, and may have no record. What it
 * reads is still tracked, and one that the loop has not got to itself is still undone.
 */
@NeverIrrevocable
// Odd collections, and their misuse, are the subject.
@SuppressWarnings({
  "JdkObsolete",
  "IdentityHashMapBoxing",
  "IdentityHashMapUsage",
  "ModifyCollectionInEnhancedForLoop"
})
class OwnIteratorsIT {
  private final List<Countdown> made = new ArrayList<>();

  static Stream<Named<Supplier<Collection<Integer>>>> collections() {
    return Stream.of(
        named("HashSet", HashSet::new),
        named("LinkedHashSet", LinkedHashSet::new),
        named("TreeSet", TreeSet::new),
        named("descending", () -> new TreeSet<Integer>().descendingSet()),
        named("LinkedList", LinkedList::new),
        named("ArrayDeque", ArrayDeque::new),
        named("PriorityQueue", PriorityQueue::new),
        named("subList", () -> new ArrayList<Integer>().subList(0, 0)),
        named("identity", () -> Collections.newSetFromMap(new IdentityHashMap<>())),
        named("checked", () -> Collections.checkedList(new ArrayList<>(), Integer.class)),
        named("forwarding", Forwarding::new));
  }

  @ParameterizedTest
  @MethodSource("collections")
  @Optimistic
  void loopReadsItsCollection(Supplier<Collection<Integer>> kind) throws Exception {
    Collection<Integer> numbers = kind.get();
    numbers.addAll(List.of(1, 2));
    Tracking.assertReadIsTracked(() -> sum(numbers), () -> numbers.add(4));
  }

  @ParameterizedTest
  @MethodSource("collections")
  void loopSeesChangesAsItDoesOutside(Supplier<Collection<Integer>> kind) throws Exception {
    Collection<Integer> numbers = kind.get();
    numbers.addAll(List.of(1, 2, 3));
    Callable<Object> clearing =
        () -> {
          try {
            for (int number : numbers) {
              numbers.clear();
              numbers.add(number);
            }
            return numbers.toString();
          } catch (ConcurrentModificationException e) {
            return e.getStackTrace()[0].getMethodName();
          }
        };
    Object inside = seenBeforeRollback(clearing);
    assertThat(numbers).containsExactlyInAnyOrder(1, 2, 3);
    assertThat(inside).isEqualTo(clearing.call());
  }

  @Test
  void entriesThatLeadBackToTheirIteratorStillWork() throws Exception {
    Map<String, Integer> map = new IdentityHashMap<>(Map.of("a", 1));
    Object seen =
        seenBeforeRollback(
            () -> {
              for (Map.Entry<String, Integer> entry : map.entrySet()) {
                entry.setValue(entry.getValue() + 1);
              }
              return map.get("a");
            });
    assertThat(seen).isEqualTo(2);
    assertThat(map.get("a")).isOne();
  }

  @Test
  void methodThatReturnsANewIteratorOrASharedOne() throws Exception {
    var shared = new Countdown(2);
    class Either implements Iterable<Integer> {
      boolean fresh;

      @Override
      public Iterator<Integer> iterator() {
        if (fresh) {
          return new Countdown(3);
        }
        return shared;
      }
    }
    var either = new Either();
    for (boolean fresh : new boolean[] {true, false, true, false}) {
      either.fresh = fresh;
      assertThat(seenBeforeRollback(() -> sum(either))).isEqualTo(fresh ? 6 : 3);
    }
    assertThat(shared.left).isEqualTo(2);
  }

  @Test
  void callerThatKeepsTheIteratorGetsTheRealOne() throws Exception {
    var numbers = new Forwarding();
    numbers.add(1);
    Iterator<Integer> iterator =
        atomically(() -> sum(numbers) == 1 ? numbers.iterator() : Collections.emptyIterator());
    assertThat(iterator).hasSameClassAs(numbers.iterator());
  }

  @Test
  void iteratorThatStoresItselfIsUndoneWithAnInnerMethodAndSharedLater() throws Exception {
    int turns =
        atomically(
            () -> {
              int count = 0;
              for (int left : new Registering()) {
                rollBack(() -> made.get(0).next());
                count += left;
              }
              return count;
            });
    assertThat(turns).isEqualTo(3);
    rollBack(() -> made.get(0).next());
    assertThat(made.get(0).left).isZero();
  }

  private static int sum(Iterable<Integer> numbers) {
    int sum = 0;
    for (int number : numbers) {
      sum += number;
    }
    return sum;
  }

  private static class Countdown implements Iterator<Integer> {
    int left;

    Countdown(int from) {
      left = from;
    }

    Countdown(int from, List<Countdown> all) {
      this(from);
      all.add(this);
    }

    @Override
    public boolean hasNext() {
      return left > 0;
    }

    @Override
    public Integer next() {
      return left--;
    }
  }

  private final class Registering implements Iterable<Integer> {
    @Override
    public Iterator<Integer> iterator() {
      return new Countdown(2, made);
    }
  }

  private static final class Forwarding extends AbstractCollection<Integer> {
    private final List<Integer> list = new ArrayList<>();

    @Override
    public Iterator<Integer> iterator() {
      return list.iterator();
    }

    @Override
    public boolean add(Integer number) {
      return list.add(number);
    }

    @Override
    public int size() {
      return list.size();
    }
  }
}
