package io.optimist.tests.relaxation.styles;

import io.optimist.stm.Atomic;

/** A boolean helper that a subclass could replace, on top of another. */
public class WithLess implements IntSet {
  private static final class Node {
    final int key;
    Node next;

    Node(int key, Node next) {
      this.key = key;
      this.next = next;
    }
  }

  private final Node head = new Node(0, null);

  boolean less(int a, int b) {
    return !atLeast(a, b);
  }

  private static boolean atLeast(int a, int b) {
    return a >= b;
  }

  private Node before(int key) {
    Node before = head;
    for (Node node = head.next; node != null && less(node.key, key); node = node.next) {
      before = node;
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
