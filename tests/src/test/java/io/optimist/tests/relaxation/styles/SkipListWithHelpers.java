package io.optimist.tests.relaxation.styles;

import io.optimist.stm.Atomic;

/** A skip list whose levels count from 1, read through a static helper and a getter behind it. */
public final class SkipListWithHelpers implements IntSet {
  private static final int LEVELS = 4;

  private final Tower head = new Tower(0, LEVELS);

  private static Tower next(Tower tower, int level) {
    return tower.getNext(level - 1);
  }

  private Tower[] before(int key) {
    Tower[] before = new Tower[LEVELS];
    Tower tower = head;
    for (int level = LEVELS; level > 0; level--) {
      while (next(tower, level) != null && next(tower, level).getKey() - key < 0) {
        tower = next(tower, level);
      }
      before[level - 1] = tower;
    }
    return before;
  }

  @Atomic
  @Override
  public boolean add(int key) {
    Tower[] before = before(key);
    if (holds(next(before[0], 1), key)) {
      return false;
    }
    var added = new Tower(key, 1 + Math.floorMod(key, LEVELS));
    for (int level = 0; level < added.height(); level++) {
      added.setNext(level, before[level].getNext(level));
      before[level].setNext(level, added);
    }
    return true;
  }

  @Atomic
  @Override
  public boolean remove(int key) {
    Tower[] before = before(key);
    Tower found = next(before[0], 1);
    if (!holds(found, key)) {
      return false;
    }
    for (int level = 0; level < found.height(); level++) {
      before[level].setNext(level, found.getNext(level));
    }
    return true;
  }

  @Atomic
  @Override
  public boolean contains(int key) {
    Tower tower = head;
    for (int level = LEVELS; level > 0; level--) {
      for (Tower next = next(tower, level);
          next != null && next.getKey() < key;
          next = next(tower, level)) {
        tower = next;
      }
    }
    return holds(next(tower, 1), key);
  }

  private static boolean holds(Tower tower, int key) {
    return tower != null && tower.getKey() == key;
  }
}
