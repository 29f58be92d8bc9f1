package io.optimist.tests.relaxation.styles;

import io.optimist.stm.Atomic;

/** The order is that of a field of the elements. */
public class WithKeyInElement implements IntSet {
  private static class Task {
    private final int due;

    Task(int due) {
      this.due = due;
    }

    int due() {
      return due;
    }
  }

  private static final class Node {
    final Task task;
    Node next;

    Node(Task task, Node next) {
      this.task = task;
      this.next = next;
    }
  }

  private final Node head = new Node(null, null);

  private Node before(int key) {
    Task wanted = new Task(key);
    Node before = head;
    for (Node node = head.next; node != null && node.task.due() < wanted.due(); node = node.next) {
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
    before.next = new Node(new Task(key), before.next);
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
    return node != null && node.task.due == key;
  }
}
