package io.optimist.stm.internal.lab.schedules;

import io.optimist.stm.Atomic;

/** The paper's list, changed so that a removed node can be used again. */
@SuppressWarnings("SameNameButDifferent")
public final class OpenLists {
  private OpenLists() {}

  /** It takes the same steps as the paper's, and has a method that returns a node. */
  public static final class Returning {
    static final class Node {
      final int key;
      Node next;

      Node(int key, Node next) {
        this.key = key;
        this.next = next;
      }
    }

    private final Node head = new Node(0, new Node(Integer.MAX_VALUE, null));

    @Atomic
    public boolean insert(int key) {
      Node prev = head;
      Node curr = prev.next;
      while (curr.key < key) {
        prev = curr;
        curr = curr.next;
      }
      if (curr.key == key) {
        return false;
      }
      prev.next = new Node(key, curr);
      return true;
    }

    @Atomic
    Node take(int key) {
      Node prev = head;
      Node curr = prev.next;
      while (curr.key < key) {
        prev = curr;
        curr = curr.next;
      }
      if (curr.key != key) {
        return null;
      }
      prev.next = curr.next;
      return curr;
    }

    public boolean remove(int key) {
      return take(key) != null;
    }

    @Atomic
    public boolean contains(int key) {
      Node curr = head.next;
      while (curr.key < key) {
        curr = curr.next;
      }
      return curr.key == key;
    }
  }

  /** It keeps its nodes to itself, and makes the next insertion out of the last one removed. */
  public static final class Pooling {
    private static final class Node {
      int key;
      Node next;
    }

    private final Node head = new Node();
    private Node spare;

    private Node before(int key) {
      Node prev = head;
      for (Node curr = prev.next; curr != null && curr.key < key; curr = curr.next) {
        prev = curr;
      }
      return prev;
    }

    @Atomic
    public boolean insert(int key) {
      Node prev = before(key);
      Node curr = prev.next;
      if (curr != null && curr.key == key) {
        return false;
      }
      Node node = spare == null ? new Node() : spare;
      spare = null;
      node.key = key;
      node.next = curr;
      prev.next = node;
      return true;
    }

    @Atomic
    public boolean remove(int key) {
      Node prev = before(key);
      Node curr = prev.next;
      if (curr == null || curr.key != key) {
        return false;
      }
      prev.next = curr.next;
      spare = curr;
      return true;
    }

    @Atomic
    public boolean contains(int key) {
      Node curr = before(key).next;
      return curr != null && curr.key == key;
    }
  }
}
