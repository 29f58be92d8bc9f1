package io.optimist.tests.relaxation.styles;

import io.optimist.stm.Atomic;
import java.util.Objects;

/** Nodes that answer for themselves, about a key that can change and about their successor. */
public class WithNodeMethods implements IntSet {
  static class Node {
    Integer key;
    Node next;

    Node(Integer key, Node next) {
      this.key = key;
      this.next = next;
    }

    Node next() {
      return Objects.requireNonNull(next);
    }

    boolean isFollowedByLessThan(Integer wanted) {
      return next != null && next().isBefore(wanted);
    }

    boolean isBefore(Integer wanted) {
      return Integer.signum(key.compareTo(wanted)) == -1;
    }
  }

  private final Node head = new Node(0, null);

  private Node before(int key) {
    Node before = head;
    while (before.isFollowedByLessThan(key)) {
      before = before.next();
    }
    return before;
  }

  @Atomic
  @Override
  public boolean add(int key) {
    Node before = before(key);
    if (holds(before.next, key)) {
      return false;
    }
    before.next = new Node(key, before.next);
    return true;
  }

  @Atomic
  @Override
  public boolean remove(int key) {
    Node before = before(key);
    if (!holds(before.next, key)) {
      return false;
    }
    before.next = before.next.next;
    return true;
  }

  @Atomic
  @Override
  public boolean contains(int key) {
    return holds(before(key).next, key);
  }

  private static boolean holds(Node node, int key) {
    return node != null && node.key == key;
  }
}
