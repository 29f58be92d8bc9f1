package io.optimist.tests.relaxation.styles;

import io.optimist.stm.Atomic;

/** A search that asks for equality first, and for the order after that. */
public final class WithStringEquality implements IntSet {
  private static final class Node {
    final String key;
    Node next;

    Node(String key, Node next) {
      this.key = key;
      this.next = next;
    }
  }

  private final Node head = new Node("", null);

  private Node before(String key) {
    Node before = head;
    Node node = head.next;
    while (node != null) {
      if (node.key.equals(key) || node.key.compareTo(key) > 0) {
        break;
      }
      before = node;
      node = node.next;
    }
    return before;
  }

  @Atomic
  @Override
  public boolean contains(int key) {
    return holds(before(String.valueOf(key)).next, String.valueOf(key));
  }

  @Atomic
  @Override
  public boolean add(int key) {
    Node before = before(String.valueOf(key));
    if (holds(before.next, String.valueOf(key))) {
      return false;
    }
    before.next = new Node(String.valueOf(key), before.next);
    return true;
  }

  @Atomic
  @Override
  public boolean remove(int key) {
    Node before = before(String.valueOf(key));
    if (!holds(before.next, String.valueOf(key))) {
      return false;
    }
    before.next = before.next.next;
    return true;
  }

  private static boolean holds(Node node, String key) {
    return node != null && node.key.equals(key);
  }
}
