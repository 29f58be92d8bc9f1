package io.optimist.tests.relaxation.styles;

import io.optimist.stm.Atomic;
import java.util.Objects;

/** Fractional keys, and a search whose bound is inclusive or not as its caller says. */
public final class WithOptions implements IntSet {
  private static final class Node {
    final double key;
    Node next;

    Node(double key, Node next) {
      this.key = key;
      this.next = next;
    }
  }

  private final Node head = new Node(0, null);

  private Node last(double key, boolean inclusive) {
    Node last = head;
    while (Objects.nonNull(last.next)
        && (inclusive ? last.next.key <= key : last.next.key - key < 0)) {
      last = last.next;
    }
    return last;
  }

  private Node before(double key) {
    return last(key, false);
  }

  @Atomic
  @Override
  public boolean contains(int key) {
    Node last = last(key, true);
    return last != head && last.key == key;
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

  private static boolean holds(Node node, double key) {
    return node != null && node.key == key;
  }
}
