package io.optimist.tests.relaxation;

import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.Optimistic;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** A search sees all of another transaction or none, in whatever orders one link is searched. */
@Optimistic
class TwoOrdersIT {
  private static final Intruder INTRUDER = new Intruder();

  /** A list whose order is its comparator's. */
  private static final class Ranked {
    private static final class Node {
      final Integer key;
      Node next;

      Node(Integer key, Node next) {
        this.key = key;
        this.next = next;
      }
    }

    final Comparator<Integer> order;
    final Node head;

    Ranked(Comparator<Integer> order, Node head) {
      this.order = order;
      this.head = head;
    }

    @Atomic
    Node before(Integer key) {
      Node previous = head;
      while (previous.next != null && order.compare(previous.next.key, key) < 0) {
        previous = previous.next;
      }
      return previous;
    }

    @Atomic
    void add(Integer key) {
      Node previous = before(key);
      previous.next = new Node(key, previous.next);
    }

    static Ranked of(Comparator<Integer> order, Integer... keys) {
      var list = new Ranked(order, new Node(null, null));
      List.of(keys).forEach(list::add);
      return list;
    }
  }

  private record Price(int cents) {}

  @SuppressWarnings("ComparableType") // That it takes two types is the point.
  private record Item(int id, int cents) implements Comparable<Object> {
    @Override
    public int compareTo(Object other) {
      return other instanceof Price price ? compareTo(price) : id - ((Item) other).id;
    }

    int compareTo(Price price) {
      return cents - price.cents;
    }
  }

  // Each test has a class of nodes to itself, since what is known of a link outlasts it.
  private static final class Overloaded {
    Item item;
    Overloaded next;
  }

  private static final class Dispatched {
    Item item;
    Dispatched next;
  }

  private static final class Numbered {
    Integer key;
    Numbered next;
  }

  private int writes;

  @Test
  void whatOneListShowedOfItsOrderSaysNothingOfAnother() {
    Ranked rising = Ranked.of(Comparator.naturalOrder(), 40);
    Ranked falling = Ranked.of(Comparator.reverseOrder(), 40, 30, 20, 10);
    assertSeesAllOrNothing(
        () -> falling.before(15).key,
        () -> {
          rising.add(5);
          falling.head.next = new Ranked.Node(5, falling.head.next);
        });
  }

  @Test
  void twoViewsOfTheSameNodesHaveTheirOwnComparators() {
    Ranked byValue = Ranked.of(Comparator.naturalOrder(), 10, 20, 30, 40, 59);
    var byLastDigit = new Ranked(Comparator.comparingInt(key -> key % 10), byValue.head);
    assertSeesAllOrNothing(() -> byLastDigit.before(5).next.key, () -> byValue.add(9));
  }

  @Test
  void overloadsOfCompareToAreTwoOrders() {
    var head = new Overloaded();
    Consumer<Item> add =
        item -> {
          Overloaded previous = head;
          while (previous.next != null && previous.next.item.compareTo(item) < 0) {
            previous = previous.next;
          }
          var added = new Overloaded();
          added.item = item;
          added.next = previous.next;
          previous.next = added;
        };
    fill(add);
    assertSeesAllOrNothing(
        () -> {
          Price price = new Price(500);
          Overloaded node = head.next;
          while (node.item.compareTo(price) < 0) {
            node = node.next;
          }
          return node.item;
        },
        () -> add.accept(new Item(5, 900)));
  }

  @Test
  void oneCompareToMayOrderByTheClassOfItsArgument() {
    var head = new Dispatched();
    Consumer<Item> add =
        item -> {
          Dispatched previous = before(head, item);
          var added = new Dispatched();
          added.item = item;
          added.next = previous.next;
          previous.next = added;
        };
    fill(add);
    assertSeesAllOrNothing(
        () -> before(head, new Price(500)).next.item, () -> add.accept(new Item(5, 900)));
  }

  @Test
  void probeMayBringItsOwnOrderToBoxedKeys() {
    var head = new Numbered();
    Consumer<Integer> add =
        key -> {
          Numbered previous = before(head, key);
          var added = new Numbered();
          added.key = key;
          added.next = previous.next;
          previous.next = added;
        };
    List.of(10, 20, 30, 40, 51).forEach(key -> Stm.atomic(() -> add.accept(key)));
    Comparable<Integer> firstOdd = key -> key % 2 == 0 ? 1 : 0;
    assertSeesAllOrNothing(() -> before(head, firstOdd).next.key, () -> add.accept(5));
  }

  private static Dispatched before(Dispatched head, Object probe) {
    Dispatched previous = head;
    while (previous.next != null && previous.next.item.compareTo(probe) < 0) {
      previous = previous.next;
    }
    return previous;
  }

  private static Numbered before(Numbered head, Comparable<Integer> probe) {
    Numbered previous = head;
    while (previous.next != null && probe.compareTo(previous.next.key) > 0) {
      previous = previous.next;
    }
    return previous;
  }

  private static void fill(Consumer<Item> add) {
    for (int id = 10; id <= 50; id += 10) {
      var item = new Item(id, id == 50 ? 900 : 100);
      Stm.atomic(() -> add.accept(item));
    }
  }

  /** Commits the change right after the search, which then reads what else the writer wrote. */
  private void assertSeesAllOrNothing(Supplier<Object> search, Runnable change) {
    Object before = search.get();
    INTRUDER.arm(
        () ->
            commit(
                () -> {
                  change.run();
                  writes++;
                }));
    List<Object> seen =
        Stm.atomic(
            () -> {
              Object found = search.get();
              INTRUDER.strike();
              return Arrays.asList(found, writes);
            });
    assertThat(search.get()).isNotEqualTo(before);
    assertThat(seen).containsExactly(search.get(), 1);
  }
}
