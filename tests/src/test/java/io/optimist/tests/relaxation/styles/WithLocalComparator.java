package io.optimist.tests.relaxation.styles;

import io.optimist.stm.Atomic;
import java.util.Comparator;
import java.util.Objects;

/** A comparator that is copied into a variable, or handed to the JDK. */
public final class WithLocalComparator implements IntSet {
  private static final class Node {
    final Integer key;
    Node next;

    Node(Integer key, Node next) {
      this.key = key;
      this.next = next;
    }
  }

  private final Node head = new Node(0, null);
  private final Comparator<Integer> order = Comparator.reverseOrder();

  private Node before(Integer key) {
    Node before = head;
    Node node = head.next;
    Comparator<Integer> local = order;
    while (node != null && local.compare(node.key, key) < 0) {
      before = node;
      node = node.next;
    }
    return before;
  }

  @Atomic
  @Override
  public boolean contains(int key) {
    Integer boxed = key;
    Node node = head.next;
    while (node != null && Objects.compare(node.key, boxed, order) < 0) {
      node = node.next;
    }
    return holds(node, boxed);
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

  private static boolean holds(Node node, Integer key) {
    return node != null && node.key.equals(key);
  }
}
