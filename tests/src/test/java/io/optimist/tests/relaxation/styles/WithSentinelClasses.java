package io.optimist.tests.relaxation.styles;

import io.optimist.stm.Atomic;

/** Sentinels of a subclass that inherits the getters, and a loop that loads the link first. */
public final class WithSentinelClasses implements IntSet {
  private static class Node {
    final int key;
    Node next;

    Node(int key, Node next) {
      this.key = key;
      this.next = next;
    }

    int key() {
      return key;
    }

    Node next() {
      return next;
    }
  }

  private static final class Sentinel extends Node {
    Sentinel(int key, Node next) {
      super(key, next);
    }
  }

  private final Node head = new Sentinel(Integer.MIN_VALUE, new Sentinel(Integer.MAX_VALUE, null));

  private Node before(int key) {
    Node before = head;
    Node node = head.next;
    while (true) {
      Node after = node.next();
      if (node.key() >= key) {
        return before;
      }
      assert after != null : "passed the tail";
      before = node;
      node = after;
    }
  }

  @Atomic
  @Override
  public boolean contains(int key) {
    Node node = head;
    do {
      node = node.next();
    } while (!(node instanceof Sentinel) && node.key() < key);
    return node.key() == key;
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
