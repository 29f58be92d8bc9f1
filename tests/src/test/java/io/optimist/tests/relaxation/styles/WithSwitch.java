package io.optimist.tests.relaxation.styles;

import io.optimist.stm.Atomic;

/** Loops that switch on the sign of a comparison. */
public final class WithSwitch implements IntSet {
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
    search:
    while (node != null) {
      switch (Integer.compare(node.key, key)) {
        case -1 -> {
          before = node;
          node = node.next;
        }
        default -> {
          break search;
        }
      }
    }
    return before;
  }

  @Atomic
  @Override
  public boolean contains(int key) {
    for (Node node = head.next; node != null; node = node.next) {
      switch (Integer.signum(key - node.key)) {
        case 0 -> {
          return true;
        }
        case -1 -> {
          return false;
        }
        default -> {}
      }
    }
    return false;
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
