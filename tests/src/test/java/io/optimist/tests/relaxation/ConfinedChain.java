package io.optimist.tests.relaxation;

import io.optimist.stm.Atomic;
import io.optimist.tests.harness.Intruder;
import java.util.ArrayList;
import java.util.List;

/** A sorted list of {@link Key}s that never lets a node out. */
final class ConfinedChain {
  private static final class Node {
    final Key key;
    Node next;

    Node(Key key, Node next) {
      this.key = key;
      this.next = next;
    }
  }

  private final Node head = new Node(null, null);
  private final Intruder intruder;

  /** The intruder gets in when a search compares the key {@code pauseAt}. */
  ConfinedChain(Intruder intruder, int pauseAt, int... values) {
    this.intruder = intruder;
    for (int value : values) {
      add(new Key(value, value == pauseAt ? intruder : null));
    }
  }

  private Node before(Key key) {
    Node before = head;
    Node node = before.next;
    while (node != null && node.key.compareTo(key) < 0) {
      before = node;
      node = node.next;
    }
    return before;
  }

  @Atomic
  boolean contains(int value) {
    Node node = before(new Key(value)).next;
    return node != null && node.key.value == value;
  }

  /** Returns the keys on both sides of the value, which have to be of one instant. */
  @Atomic
  String around(int value) {
    Node before = before(new Key(value));
    return (before == head ? "" : before.key.value)
        + ".."
        + (before.next == null ? "" : before.next.key.value);
  }

  boolean add(int value) {
    return add(new Key(value));
  }

  @Atomic
  private boolean add(Key key) {
    Node before = before(key);
    if (before.next != null && before.next.key.value == key.value) {
      return false;
    }
    before.next = new Node(key, before.next);
    return true;
  }

  /** The intruder also gets in between this method's last read and its write. */
  @Atomic
  boolean remove(int value) {
    Node before = before(new Key(value));
    Node node = before.next;
    if (node == null || node.key.value != value) {
      return false;
    }
    Node after = node.next;
    intruder.strike();
    before.next = after;
    return true;
  }

  @Atomic
  List<Integer> values() {
    var values = new ArrayList<Integer>();
    for (Node node = head.next; node != null; node = node.next) {
      values.add(node.key.value);
    }
    return values;
  }
}
