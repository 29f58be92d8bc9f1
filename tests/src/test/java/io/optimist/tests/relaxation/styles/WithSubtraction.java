package io.optimist.tests.relaxation.styles;

import io.optimist.stm.Atomic;

/** A difference of longs, cut down to an int. */
public class WithSubtraction implements IntSet {
  private static final class Node {
    final long key;
    Node next;

    Node(long key, Node next) {
      this.key = key;
      this.next = next;
    }
  }

  private final Node head = new Node(0, null);

  private static int compare(long a, long b) {
    return (int) (a - b);
  }

  private Node before(int key) {
    Node before = head;
    for (Node node = head.next; node != null && compare(key, node.key) > 0; node = node.next) {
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
