package io.optimist.tests.size;

import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Stm;
import io.optimist.tests.harness.Body;
import io.optimist.tests.harness.Race;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * One transaction may unlink every node of a list so long that a quadratic commit would never end.
 */
class LongListIT {
  private static final int LENGTH = 600_000;

  private static final class Node {
    final int key;
    Node next;

    Node(int key, Node next) {
      this.key = key;
      this.next = next;
    }
  }

  private final Node head = new Node(-1, null);
  private final Node[] nodes = new Node[LENGTH];

  @BeforeEach
  void fill() {
    for (int key = LENGTH - 1; key >= 0; key--) {
      nodes[key] = new Node(key, head.next);
      head.next = nodes[key];
    }
  }

  @Test
  void fromTheEnd() {
    unlinkAll(
        () -> {
          for (int key = LENGTH - 1; key >= 0; key--) {
            (key == 0 ? head : nodes[key - 1]).next = nodes[key].next;
          }
        });
  }

  @Test
  void bySearchingForEach() {
    unlinkAll(
        () -> {
          for (int key = 0; key < LENGTH; key++) {
            Node previous = before(key);
            previous.next = previous.next.next;
          }
        });
  }

  private void unlinkAll(Body unlinking) {
    assertThat(Stm.atomic(() -> before(LENGTH)).key).isEqualTo(LENGTH - 1);
    Race.finish(Race.start(() -> commit(unlinking)));
    assertThat(head.next).isNull();
  }

  private Node before(int key) {
    Node previous = head;
    while (previous.next != null && previous.next.key < key) {
      previous = previous.next;
    }
    return previous;
  }
}
