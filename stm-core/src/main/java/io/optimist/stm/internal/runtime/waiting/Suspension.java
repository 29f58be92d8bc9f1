package io.optimist.stm.internal.runtime.waiting;

import io.optimist.stm.internal.jit.ForceInline;
import java.util.ArrayList;
import java.util.List;

/**
 * An attempt whose thread has stepped out of it, to run or wait for an initialiser, or to wait for
 * a monitor.
 *
 * <p>The attempt keeps its writes in place, so that the initialiser sees what it would see without
 * transactions. But the initialiser may need a transaction of its own, on this thread or on another
 * that this one is waiting for. So the attempt can be <em>revoked</em>: rolled back by whoever
 * finds it in the way. Its own thread does that at once. Any other does it from a {@link Backoff},
 * which is where every wait for an attempt ends up, once the suspension has lasted long. Nothing
 * has to know what the initialiser will do.
 *
 * <p>One lock orders suspending, revoking and resuming, and so passes the attempt's logs between
 * the threads. Nobody waits while holding it.
 */
public abstract class Suspension {
  /** Nearly every initialiser ends sooner, and then costs its transaction no restart. */
  private static final long PATIENCE_NANOS = 250_000_000;

  /** Those not yet resumed or rolled back. Also the lock. */
  private static final List<Suspension> OPEN = new ArrayList<>();

  private static volatile boolean anyOpen;
  private static volatile boolean anyExclusive;

  private final Thread thread = Thread.currentThread();
  private final long since = System.nanoTime();
  private final boolean exclusive;
  private boolean revoked;

  /** An exclusive one is of an attempt that relies on others being kept out. */
  protected Suspension(boolean exclusive) {
    this.exclusive = exclusive;
  }

  /** Returns whether an attempt that has just been admitted must leave again and wait. */
  @ForceInline
  public static boolean keepsOthersOut() {
    return anyExclusive;
  }

  /** Waits until no suspended attempt keeps others out. */
  public static void awaitExclusive() {
    for (int round = 0; anyExclusive; round++) {
      Backoff.pause(round);
    }
  }

  static void revokeOverdue() {
    if (!anyOpen) {
      return;
    }
    synchronized (OPEN) {
      for (int i = OPEN.size() - 1; i >= 0; i--) {
        Suspension other = OPEN.get(i);
        if (System.nanoTime() - other.since > PATIENCE_NANOS
            && !other.thread.equals(Thread.currentThread())) {
          other.revoke();
        }
      }
    }
  }

  /** From here on the thread must not touch its attempt, until {@link #close}. */
  protected final void open() {
    synchronized (OPEN) {
      OPEN.add(this);
      summarise();
    }
  }

  /** Rolls the attempt back, unless that is done. If an error interrupts it, it can be repeated. */
  protected final void revoke() {
    synchronized (OPEN) {
      if (OPEN.contains(this)) {
        revoked = true;
        rollBackShared();
        OPEN.remove(this);
        summarise();
      }
    }
  }

  protected final boolean isRevoked() {
    synchronized (OPEN) {
      return revoked;
    }
  }

  /** Takes the attempt back, and returns false if it has been revoked. */
  protected final boolean close() {
    synchronized (OPEN) {
      if (revoked) {
        revoke();
        return false;
      }
      resume();
      OPEN.remove(this);
      summarise();
      return true;
    }
  }

  /** Undoes what other threads can see of the attempt, and dooms it. Any thread may call it. */
  protected abstract void rollBackShared();

  /** Makes the attempt count as running again, before others are let in. */
  protected abstract void resume();

  private static void summarise() {
    boolean exclusive = false;
    for (int i = 0; i < OPEN.size(); i++) {
      exclusive |= OPEN.get(i).exclusive;
    }
    anyExclusive = exclusive;
    anyOpen = !OPEN.isEmpty();
  }
}
