package io.optimist.tests.relaxation.styles;

/** The node of a skip list. Its fields are hidden from the list. */
class Tower {
  private final int key;
  private final Tower[] next;

  Tower(int key, int height) {
    this.key = key;
    next = new Tower[height];
  }

  int getKey() {
    return key;
  }

  int height() {
    return next.length;
  }

  Tower getNext(int level) {
    return next[level];
  }

  void setNext(int level, Tower tower) {
    next[level] = tower;
  }
}
