package io.optimist.tests.relaxation;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.stm.Atomic;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Policy;
import io.optimist.tests.harness.TrackedPhaseOnly;
import java.util.Comparator;
import org.junit.jupiter.api.Test;

/** Searches that subtract, or that go through helpers, answer and throw as the original would. */
@Optimistic
class SearchHelpersIT {
  private static class Node {
    final int key;
    Node next;

    Node(int key, Node next) {
      this.key = key;
      this.next = next;
    }

    boolean isBefore(int wanted) {
      return key < wanted;
    }
  }

  private static final class Wrapping {
    final int key;
    Wrapping next;

    Wrapping(int key, Wrapping next) {
      this.key = key;
      this.next = next;
    }
  }

  private static final class Level {
    final Level[] next = new Level[1];
    final int rank;

    Level(int rank) {
      this.rank = rank;
    }

    Level next(int level) {
      return next[level];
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

  private final class Words {
    private final Word head;
    private final Comparator<String> order;

    Words(Word head, Comparator<String> order) {
      this.head = head;
      this.order = order;
    }

    Word before(String text) {
      Word before = head;
      while (order.compare(before.next.text, text) < 0) {
        before = before.next;
      }
      return before;
    }

    @Atomic
    void add(String text) {
      Word before = before(text);
      before.next = new Word(text, before.next);
      size++;
    }
  }

  private final Intruder intruder = new Intruder();
  private final Wrapping ring = new Wrapping(0, new Wrapping(0, new Wrapping(200, null)));
  private int size;

  @Test
  void insertionThatAnOverflowingSubtractionWouldStopAtIsNotMissed() throws Exception {
    assertThat(stopOf(100)).isEqualTo(200);
    // In order before 0, yet its difference with 100 is positive.
    intruder.arm(
        () ->
            commit(
                () -> {
                  ring.next = new Wrapping(Integer.MIN_VALUE, ring.next);
                  size++;
                }));

    String answer =
        atomically(
            () -> {
              int stop = stopOf(100);
              intruder.strike();
              return stop + " of " + size;
            });

    assertThat(answer).isEqualTo(Integer.MIN_VALUE + " of 1");
  }

  @Test
  @TrackedPhaseOnly
  void insertionAbortsNoSearchUntilTheLinkHasHadTwoComparators() throws Exception {
    var end = new Word("zz", null);
    var head = new Word("", new Word("b", new Word("c", new Word("dddd", end))));
    var sorted = new Words(head, Comparator.naturalOrder());
    sorted.add("a");
    intruder.arm(() -> sorted.add("ab"));
    assertThat(Counts.during(() -> commit(() -> stop(sorted, "d"))).aborts())
        .isEqualTo(Policy.current().relaxes() ? 0 : 1);

    var byLength = new Words(head, Comparator.comparingInt(String::length));
    assertThat(atomically(() -> stop(byLength, "xxx"))).isEqualTo("dddd");
    intruder.arm(() -> sorted.add("aaaaa"));
    assertThat(stopAndSize(byLength, "xxx")).isEqualTo("aaaaa of 3");
  }

  @Atomic
  private String stopAndSize(Words words, String probe) {
    return stop(words, probe) + " of " + size;
  }

  private String stop(Words words, String probe) {
    String stop = words.before(probe).next.text;
    intruder.strike();
    return stop;
  }

  @Test
  void helperThatASubclassOverridesIsCalled() {
    var stubborn =
        new Node(20, new Node(30, null)) {
          @Override
          boolean isBefore(int wanted) {
            return next.key > size;
          }
        };
    Node first = new Node(10, stubborn);

    assertThat(stopOf(first, 15)).isEqualTo(30);
  }

  @Test
  void exceptionInAHelperNamesIt() {
    var level = new Level(0);
    level.next[0] = new Level(1);
    assertThat(last(level, 0).rank).isEqualTo(1);

    assertThatThrownBy(() -> last(level, 1))
        .isInstanceOf(ArrayIndexOutOfBoundsException.class)
        .satisfies(
            thrown -> assertThat(thrown.getStackTrace()[0].getMethodName()).isEqualTo("next"));
  }

  @Atomic
  private int stopOf(int key) {
    Wrapping node = ring.next;
    while (node.key - key < 0) {
      node = node.next;
    }
    return node.key;
  }

  @Atomic
  private static int stopOf(Node first, int key) {
    Node node = first;
    while (node.isBefore(key)) {
      node = node.next;
    }
    return node.key;
  }

  @Atomic
  private static Level last(Level first, int level) {
    Level node = first;
    while (node.next(level) != null && node.next(level).rank < 9) {
      node = node.next(level);
    }
    return node;
  }
}
