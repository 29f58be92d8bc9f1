package io.optimist.tests.relaxation.styles;

import io.optimist.stm.Atomic;

/** A skip list whose getter checks its level, and gives null above the height of the node. */
public final class SkipListWithChecks implements IntSet {
  private static final int LEVELS = 4;

  private static final class Node {
    final int key;
    final Node[] next;

    Node(int key, int height) {
      this.key = key;
      next = new Node[height];
    }

    Node next(int level) {
      assert level < LEVELS : "level " + level;
      if (level < 0) {
        throw new IllegalArgumentException("level " + level);
      }
      return level < next.length ? next[level] : null;
    }
  }

  private final Node head = new Node(0, LEVELS);

  private Node[] before(int key) {
    Node[] before = new Node[LEVELS];
    Node node = head;
    for (int level = LEVELS - 1; level >= 0; level--) {
      while (node.next(level) != null && node.next(level).key < key) {
        node = node.next(level);
      }
      before[level] = node;
    }
    return before;
  }

  @Atomic
  @Override
  public boolean add(int key) {
    Node[] before = before(key);
    if (holds(before[0].next(0), key)) {
      return false;
    }
    var added = new Node(key, 1 + Math.floorMod(key, LEVELS));
    for (int level = 0; level < added.next.length; level++) {
      added.next[level] = before[level].next[level];
      before[level].next[level] = added;
    }
    return true;
  }

  @Atomic
  @Override
  public boolean remove(int key) {
    Node[] before = before(key);
    Node found = before[0].next(0);
    if (!holds(found, key)) {
      return false;
    }
    for (int level = 0; level < found.next.length; level++) {
      before[level].next[level] = found.next[level];
    }
    return true;
  }

  @Atomic
  @Override
  public boolean contains(int key) {
    Node node = head;
    for (int level = LEVELS - 1; level >= 0; level--) {
      for (Node next = node.next(level); next != null && next.key < key; next = node.next(level)) {
        node = next;
      }
    }
    return holds(node.next(0), key);
  }

  private static boolean holds(Node node, int key) {
    return node != null && node.key == key;
  }
}
