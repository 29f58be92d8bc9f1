package io.optimist.stm.internal.lab.simulate.machine;

/** Counts what happens between two instants of virtual time, which are in picoseconds. */
public final class Meter {
  private long start = Long.MAX_VALUE;
  private long end = Long.MAX_VALUE;
  private long aborts;
  private long restarts;
  private long waited;

  public void start(long now) {
    start = now;
  }

  public void stop(long now) {
    end = Math.max(now, start + 1);
  }

  public long duration() {
    return end - start;
  }

  /** Returns how many attempts were lost to conflicts. */
  public long aborts() {
    return aborts;
  }

  /** Returns how many unlogged attempts gave up. */
  public long restarts() {
    return restarts;
  }

  /** Returns the time that all the cores together spent spinning, yielding and sleeping. */
  public long waited() {
    return waited;
  }

  /** Returns how much of an interval is measured. */
  long within(long from, long to) {
    return to <= start ? 0 : Math.max(0, Math.min(to, end) - Math.max(from, start));
  }

  void countAbort(long now, boolean unlogged) {
    if (now < start || now >= end) {
      return;
    }
    if (unlogged) {
      restarts++;
    } else {
      aborts++;
    }
  }

  /** Returns the part that is measured. */
  long countWait(long from, long to) {
    long measured = within(from, to);
    waited += measured;
    return measured;
  }
}
