package io.optimist.tests.unlogged;

import io.optimist.stm.Atomic;

/** A list of the times 10, 20 and 30, which may change. It ends in null. */
final class Agenda {
  static final class Entry {
    long time;
    Entry next;

    Entry(long time, Entry next) {
      this.time = time;
      this.next = next;
    }
  }

  private final Entry start = new Entry(0, new Entry(10, new Entry(20, new Entry(30, null))));

  @Atomic
  long firstFrom(long time) {
    Entry entry = start.next;
    while (entry != null && entry.time < time) {
      entry = entry.next;
    }
    return entry == null ? -1 : entry.time;
  }

  @Atomic
  void postponeAll(long delay) {
    for (Entry entry = start.next; entry != null; entry = entry.next) {
      entry.time += delay;
    }
  }

  @Atomic
  void addAfter(int index, long time) {
    Entry entry = at(index);
    entry.next = new Entry(time, entry.next);
  }

  @Atomic
  Entry takeAfter(int index) {
    Entry entry = at(index);
    Entry taken = entry.next;
    if (taken != null) {
      entry.next = taken.next;
    }
    return taken;
  }

  private Entry at(int index) {
    Entry entry = start;
    for (int i = 0; i < index && entry.next != null; i++) {
      entry = entry.next;
    }
    return entry;
  }
}
