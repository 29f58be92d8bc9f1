package io.optimist.tests.relaxation;

import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.Optimistic;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** What a search has forgotten never shows in an answer, however its loop is arranged. */
@Optimistic
class ForgottenNodesIT {
  private static final class Node {
    final Key key;
    Node next;

    Node(Key key, Node next) {
      this.key = key;
      this.next = next;
    }
  }

  private static final class Word {
    final String text;
    Word next;

    Word(String text, Word next) {
      this.text = text;
      this.next = next;
    }
  }

  private static final class Run {
    final int key;
    Run next;

    Run(int key, Run next) {
      this.key = key;
      this.next = next;
    }
  }

  private static class Rank {
    final int key;
    Rank next;

    Rank(int key, Rank next) {
      this.key = key;
      this.next = next;
    }

    boolean isBefore(int wanted) {
      return key < wanted;
    }
  }

  private static final class Barrier extends Rank {
    Barrier(int key, Rank next) {
      super(key, next);
    }

    @Override
    boolean isBefore(int wanted) {
      return false;
    }
  }

  private final Intruder intruder = new Intruder();
  private int changes;

  @Test
  void loopThatLoadsTheLinkAheadLosesNoInsertionBehindIt() {
    var last = new Node(new Key(20), new Node(new Key(99), null));
    var head = new Node(null, new Node(new Key(10, intruder), last));
    intruder.arm(() -> List.of(17, 25).forEach(value -> add(head, new Key(value))));

    add(head, new Key(15));

    var values = new ArrayList<Integer>();
    for (Node node = head.next; node != null; node = node.next) {
      values.add(node.key.value);
    }
    assertThat(values).containsExactly(10, 15, 17, 20, 25, 99);
  }

  @Test
  void comparatorOfAStrictSearchDoesNotVouchForItsInsertion() {
    var head = new Word("", new Word("b", new Word("dddd", new Word("zzzzzz", null))));
    Comparator<String> byLength = Comparator.comparingInt(String::length);
    Supplier<String> stop = () -> before(head, "xxx", byLength).next.text;
    assertThat(Stm.atomic(() -> stop.get())).isEqualTo("dddd");
    intruder.arm(() -> addStrictly(head, "aaaaa"));

    assertThat(withChanges(stop)).isEqualTo("aaaaa after 1");
  }

  @Test
  void loopThatMayPassOnlyEqualKeysSeesASmallerOneBehindIt() {
    var head = new Run(0, new Run(5, new Run(5, new Run(5, new Run(9, null)))));
    intruder.arm(() -> insertSecond(head, 3));

    assertThat(withChanges(() -> pastEqualKeys(head, 5, false))).isEqualTo("3 after 1");
  }

  @Test
  void loopThatGoesOnAfterChangingAFlagSeesARemovalBehindIt() {
    var head = new Run(0, new Run(1, new Run(2, new Run(3, new Run(4, new Run(9, null))))));
    intruder.arm(() -> removeSecond(head));

    assertThat(withChanges(() -> isAtEvenPlace(head, 9))).isEqualTo("false after 1");
  }

  @Test
  void nodeThatOverridesTheComparisonIsSeenBehindASearch() {
    var head = new Rank(0, new Rank(2, new Rank(4, new Rank(9, null))));
    intruder.arm(
        () ->
            commit(
                () -> {
                  head.next = new Barrier(1, head.next);
                  changes++;
                }));

    assertThat(withChanges(() -> stopOf(head, 9))).isEqualTo("1 after 1");
  }

  @Atomic
  private String withChanges(Supplier<?> search) {
    Object answer = search.get();
    intruder.strike();
    return answer + " after " + changes;
  }

  @Atomic
  private static void add(Node head, Key key) {
    Node before = head;
    Node node = head.next;
    while (true) {
      Node after = node.next;
      if (node.key.compareTo(key) >= 0) {
        break;
      }
      before = node;
      node = after;
    }
    before.next = new Node(key, node);
  }

  private static Word before(Word head, String text, Comparator<String> order) {
    Word before = head;
    while (order.compare(before.next.text, text) < 0) {
      before = before.next;
    }
    return before;
  }

  @Atomic(strict = true)
  private void addStrictly(Word head, String text) {
    Word before = before(head, text, Comparator.naturalOrder());
    before.next = new Word(text, before.next);
    changes++;
  }

  private static int stopOf(Rank head, int key) {
    Rank node = head;
    while (node.isBefore(key)) {
      node = node.next;
    }
    return node.key;
  }

  private static int pastEqualKeys(Run head, int key, boolean andSmaller) {
    Run node = head.next;
    while (node.key == key || (andSmaller && node.key < key)) {
      node = node.next;
    }
    return node.key;
  }

  private static boolean isAtEvenPlace(Run head, int key) {
    boolean even = true;
    for (Run node = head.next; node.key < key; node = node.next) {
      even = !even;
    }
    return even;
  }

  @Atomic
  private void insertSecond(Run head, int key) {
    head.next.next = new Run(key, head.next.next);
    changes++;
  }

  @Atomic
  private void removeSecond(Run head) {
    head.next.next = head.next.next.next;
    changes++;
  }
}
