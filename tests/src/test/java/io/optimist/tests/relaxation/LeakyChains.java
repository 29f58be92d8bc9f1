package io.optimist.tests.relaxation;

import io.optimist.stm.Atomic;

/** Sorted lists with a roundabout way to change a removed node outside a transaction. */
final class LeakyChains {
  private LeakyChains() {}

  /** The class of the nodes gives out the one that was removed last. */
  static final class ByStaticField {
    static final class Node {
      private static Node removed;

      final Key key;
      Node next;

      Node(Key key, Node next) {
        this.key = key;
        this.next = next;
      }

      static Node removed() {
        return removed;
      }
    }

    private final Node head;

    ByStaticField(Key first, Key second) {
      head = new Node(null, new Node(first, new Node(second, null)));
    }

    @Atomic
    boolean contains(Key key) {
      Node node = head.next;
      while (node != null && node.key.compareTo(key) < 0) {
        node = node.next;
      }
      return node != null;
    }

    @Atomic
    void removeFirst() {
      Node first = head.next;
      head.next = first.next;
      Node.removed = first;
    }
  }

  /** A method of a private class implements an interface that only its subclass names. */
  static final class ByInheritedMethod {
    private static final class Hidden {
      final Key key;
      Hidden next;

      Hidden(Key key, Hidden next) {
        this.key = key;
        this.next = next;
      }
    }

    private static class Cleaner {
      Hidden node;

      @SuppressWarnings({"UnusedMethod", "EffectivelyPrivate"}) // It is the run of a Task.
      public void run() {
        node.next = null;
      }
    }

    private static final class Task extends Cleaner implements Runnable {}

    private final Hidden head;

    ByInheritedMethod(Key first, Key second) {
      head = new Hidden(null, new Hidden(first, new Hidden(second, null)));
    }

    @Atomic
    boolean contains(Key key) {
      Hidden node = head.next;
      while (node != null && node.key.compareTo(key) < 0) {
        node = node.next;
      }
      return node != null;
    }

    @Atomic
    Runnable removeFirst() {
      Hidden first = head.next;
      head.next = first.next;
      var task = new Task();
      task.node = first;
      return task;
    }
  }
}
