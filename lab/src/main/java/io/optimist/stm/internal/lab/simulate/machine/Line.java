package io.optimist.stm.internal.lab.simulate.machine;

/** One cache line: which cores have it, and when its last write is through. */
final class Line {
  /** A bit for each core, or none before the line's first use. */
  private long holders;

  private long busyUntil;

  /** The measured time that cores have lost to it. */
  long lost;

  /** A line that nobody has written yet is in every cache, as after a long run. */
  boolean mayRead(long core, long allCores) {
    if (holders == 0) {
      holders = allCores;
    }
    return (holders & core) != 0;
  }

  /** A line whose first use is a write is a new object's, and so its maker's. */
  boolean mayWrite(long core) {
    if (holders == 0) {
      holders = core;
    }
    return isOnlyIn(core);
  }

  boolean isOnlyIn(long core) {
    return holders == core;
  }

  /** Returns when the core has a copy. Readers wait for writers, but not for each other. */
  long share(long core, long now, long transfer) {
    holders |= core;
    return Math.max(now, busyUntil) + transfer;
  }

  /** Returns when the core has the only copy. Writers take turns. */
  long take(long core, long now, long transfer) {
    holders = core;
    busyUntil = Math.max(now, busyUntil) + transfer;
    return busyUntil;
  }
}
