package io.optimist.tests.unlogged;

import io.optimist.stm.Atomic;

/** A sorted map from 10, 20, 30 and 40, whose writers hand over what they take out. */
final class Shelf {
  /** No node in the list ever has this key or value. */
  static final int GHOST = 35;

  static final class Node {
    final int key;
    int value;
    Node next;

    Node(int key, int value, Node next) {
      this.key = key;
      this.value = value;
      this.next = next;
    }
  }

  private final Node end = new Node(Integer.MAX_VALUE, 0, null);
  private final Node start =
      new Node(0, 0, new Node(10, 1, new Node(20, 2, new Node(30, 3, new Node(40, 4, end)))));

  @Atomic
  boolean contains(int key) {
    Node node = start.next;
    while (node.key < key) {
      node = node.next;
    }
    return node.key == key;
  }

  /** Reads each link twice. */
  @Atomic
  int get(int key) {
    Node node = before(key).next;
    return node.key == key ? node.value : -1;
  }

  /** Depends on the last two nodes. */
  @Atomic
  int around(int key) {
    Node previous = start;
    Node node = previous.next;
    while (node.key < key) {
      previous = node;
      node = node.next;
    }
    return previous.key * 100 + previous.value + node.value * 10_000;
  }

  @Atomic
  int countOf(int first, int second) {
    return (contains(first) ? 1 : 0) + (contains(second) ? 1 : 0);
  }

  @Atomic
  void add(int key) {
    Node before = before(key);
    if (before.next.key != key) {
      before.next = new Node(key, key, before.next);
    }
  }

  /** Puts a node where it does not belong, which ends every search there. */
  @Atomic
  void block() {
    start.next = new Node(99, 0, start.next);
  }

  @Atomic
  void moveValue(int from, int to) {
    before(from).next.value--;
    before(to).next.value += 100;
  }

  @Atomic
  Node replace(int old, int key) {
    add(key);
    return take(old, old);
  }

  /** Unlinks a range of keys with one write, and returns its first node, if any. */
  @Atomic
  Node take(int low, int high) {
    Node before = before(low);
    Node first = before.next;
    Node after = before(high + 1).next;
    if (first == after || first.key > high) {
      return null;
    }
    before.next = after;
    return first;
  }

  /** What the new owner of nodes may do to them, outside any transaction. */
  void spoil(Node first, int high) {
    for (Node node = first; node != null && node.key <= high; ) {
      Node next = node.next;
      node.value = GHOST;
      node.next = new Node(GHOST, GHOST, end);
      node = next;
    }
  }

  private Node before(int key) {
    Node node = start;
    while (node.next.key < key) {
      node = node.next;
    }
    return node;
  }
}
