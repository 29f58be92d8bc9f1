package io.optimist.tests.diagnostics;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;

/** A list for each way to let a node out, and one that only seems to. */
@SuppressWarnings({"SameNameButDifferent", "UnusedMethod", "UnusedVariable"})
final class Exposures {
  private Exposures() {}

  static void searchAll() throws ReflectiveOperationException {
    var reflected = new Reflected();
    reflected.reaches(1);
    reflected.peek("head");
    reflected.reaches(1);
    new Confined().reaches(1);
    new Returning().reaches(1);
    new AsObject().reaches(1);
    new Collecting().reaches(1);
    new Supplying().reaches(1);
    new Taking().reaches(1);
    new Holding().reaches(1);
    new Clearing().reaches(1);
    new Deferring().reaches(1);
    var pooling = new Pooling();
    pooling.refill();
    pooling.reaches(1);
    pooling.reuse();
    pooling.reaches(1);
  }

  static final class Confined {
    private static final class Node {
      int key;
      Node next;
    }

    private final Node head = new Node();

    private Node first() {
      return head.next;
    }

    Iterator<Integer> iterator() {
      return new Iterator<>() {
        Node at = first();

        @Override
        public boolean hasNext() {
          return at != null;
        }

        @Override
        public Integer next() {
          int key = at.key;
          at = at.next;
          return key;
        }
      };
    }

    void clear() {
      Stm.atomic(
          () -> {
            head.next = null;
          });
    }

    Confined() {
      head.next = new Node();
    }

    @Atomic
    boolean reaches(int key) {
      Node node = head.next;
      while (node != null && node.key < key) {
        node = node.next;
      }
      return node != null;
    }
  }

  static final class Returning {
    private static final class Node {
      int key;
      Node next;
    }

    private final Node head = new Node();

    Node first() {
      return head.next;
    }

    @Atomic
    boolean reaches(int key) {
      Node node = head.next;
      while (node != null && node.key < key) {
        node = node.next;
      }
      return node != null;
    }
  }

  static final class AsObject {
    private static final class Node {
      int key;
      Node next;
    }

    private final Node head = new Node();

    Object first() {
      return head.next;
    }

    @Atomic
    boolean reaches(int key) {
      Node node = head.next;
      while (node != null && node.key < key) {
        node = node.next;
      }
      return node != null;
    }
  }

  static final class Collecting {
    private static final class Node {
      int key;
      Node next;
    }

    private final Node head = new Node();

    void collect(List<Object> all) {
      all.add(head.next);
    }

    @Atomic
    boolean reaches(int key) {
      Node node = head.next;
      while (node != null && node.key < key) {
        node = node.next;
      }
      return node != null;
    }
  }

  static final class Supplying {
    private static final class Node {
      int key;
      Node next;
    }

    private final Node head = new Node();

    Supplier<?> first() {
      return () -> head.next;
    }

    @Atomic
    boolean reaches(int key) {
      Node node = head.next;
      while (node != null && node.key < key) {
        node = node.next;
      }
      return node != null;
    }
  }

  static final class Taking {
    private static final class Node {
      int key;
      Node next;
    }

    private final Node head = new Node();

    @Atomic
    void adopt(Object node) {
      head.next = (Node) node;
    }

    @Atomic
    boolean reaches(int key) {
      Node node = head.next;
      while (node != null && node.key < key) {
        node = node.next;
      }
      return node != null;
    }
  }

  static final class Holding {
    private static final class Node {
      int key;
      Node next;
    }

    private final Node head = new Node();

    Node last;

    @Atomic
    boolean reaches(int key) {
      Node node = head.next;
      while (node != null && node.key < key) {
        node = node.next;
      }
      return node != null;
    }
  }

  static final class Reflected {
    private static final class Node {
      int key;
      Node next;
    }

    private final Node head = new Node();

    @Atomic
    Object peek(String field) throws ReflectiveOperationException {
      return Reflected.class.getDeclaredField(field).get(this);
    }

    @Atomic
    boolean reaches(int key) {
      Node node = head.next;
      while (node != null && node.key < key) {
        node = node.next;
      }
      return node != null;
    }
  }

  static final class Clearing {
    private static final class Node {
      int key;
      Node next;
    }

    private final Node head = new Node();

    @Atomic
    private Node take() {
      Node taken = head.next;
      head.next = taken.next;
      return taken;
    }

    void drop() {
      detach(take());
    }

    private static void detach(Node node) {
      node.next = null;
    }

    @Atomic
    boolean reaches(int key) {
      Node node = head.next;
      while (node != null && node.key < key) {
        node = node.next;
      }
      return node != null;
    }
  }

  static final class Deferring {
    private static final class Node {
      int key;
      Node next;
    }

    private final Node head = new Node();

    @Atomic
    void drop() {
      Node taken = head.next;
      head.next = null;
      Stm.afterCommit(() -> taken.key = 0);
    }

    @Atomic
    boolean reaches(int key) {
      Node node = head.next;
      while (node != null && node.key < key) {
        node = node.next;
      }
      return node != null;
    }
  }

  static final class Pooling {
    private static final class Node {
      int key;
      Node next;
    }

    private final Node head = new Node();

    private final Node spare = new Node();

    @Atomic
    void refill() {
      head.next = new Node();
    }

    @Atomic
    void reuse() {
      spare.key = -1;
      spare.next = head.next;
      head.next = spare;
    }

    @Atomic
    boolean reaches(int key) {
      Node node = head.next;
      while (node != null && node.key < key) {
        node = node.next;
      }
      return node != null;
    }
  }
}
