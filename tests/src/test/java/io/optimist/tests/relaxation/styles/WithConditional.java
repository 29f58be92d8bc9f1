package io.optimist.tests.relaxation.styles;

import io.optimist.stm.Atomic;

/** A comparison spelled out as conditional expressions, and tested for one value. */
public class WithConditional implements IntSet {
  private static final class Node {
    final int key;
    Node next;

    Node(int key, Node next) {
      this.key = key;
      this.next = next;
    }
  }

  private final Node head = new Node(0, null);

  private Node before(int key) {
    Node before = head;
    for (Node node = head.next; node != null; node = node.next) {
      int order = node.key < key ? -1 : node.key == key ? 0 : 1;
      if (order != -1) {
        break;
      }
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
