package io.optimist.tests.relaxation.styles;

import io.optimist.stm.Atomic;

/** Loops that end by a flag, as teaching texts that avoid {@code break} have them. */
public final class WithFlags implements IntSet {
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
    Node node = head.next;
    boolean more = node != null;
    while (more) {
      if (node.key < key) {
        before = node;
        node = node.next;
        more = node != null;
      } else {
        more = false;
      }
    }
    return before;
  }

  @Atomic
  @Override
  public boolean contains(int key) {
    Node node = head.next;
    boolean found = false;
    boolean passed = false;
    while (node != null && !found && !passed) {
      if (node.key == key) {
        found = true;
      } else if (node.key > key) {
        passed = true;
      } else {
        node = node.next;
      }
    }
    return found;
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

  private static boolean holds(Node node, int key) {
    return node != null && node.key == key;
  }
}
