package io.optimist.stm.internal.runtime.setup;

import io.optimist.stm.spi.AbortCause;

/**
 * Hears what transactions do, on their own threads, for the report, the schedule explorer and the
 * simulation. With no observer installed the calls are compiled away. No method here may start a
 * transaction, unless an unlogged attempt calls it: that has no descriptor.
 */
public class Observer {
  /**
   * Returns whether methods may have an unlogged attempt, of which only {@link #beforeRead}, {@link
   * #beforeCommit} and {@link #gaveUp} tell.
   */
  public boolean allowsUnloggedAttempts() {
    return false;
  }

  /** Returns whether the fast engine may run, of which only {@link #committedFast} tells. */
  public boolean allowsFastPath() {
    return false;
  }

  /** Returns whether twins are to call {@link #reached} and {@link #beforeUntrackedRead}. */
  public boolean tracesSources() {
    return false;
  }

  /** Returns the number, which is not 0, by which {@link #reached} will tell of a source line. */
  public int numberLine(String fileAndLine) {
    return 0;
  }

  /** The application's code is now at that line, or at none if it is 0. Returns the one before. */
  public int reached(int line) {
    return 0;
  }

  /** A field that holds a reference, and is final, untracked or fresh, is about to be read. */
  public void beforeUntrackedRead(Object holder, long offset, int shape) {}

  /** A transaction has committed in the fast phase. */
  public void committedFast(AtomicMethod method) {}

  /** An attempt has been admitted. */
  public void began(AtomicMethod method) {}

  /** A tracked location is about to be read. */
  public void beforeRead(Object holder, long offset, int shape) {}

  /** A location that other threads may reach is about to be locked and written. */
  public void beforeWrite(Object holder, long offset, int shape) {}

  /** The runtime stores to a version word, the clock or a shared lock. */
  public void sharedWrite(boolean compareAndSet) {}

  /** The thread is about to spin or yield for another transaction. */
  public void waiting() {}

  /**
   * The word with this holder and offset is what dooms the attempt. Words in the table have the
   * table as their holder.
   */
  public void conflict(Object wordHolder, long wordOffset) {}

  /** An attempt was lost to a conflict and has been undone. */
  public void aborted(AtomicMethod method, AbortCause cause) {}

  /** An unlogged attempt has given up. */
  public void gaveUp() {}

  /** An attempt has been undone for {@code Stm.retry}, and its thread is about to wait. */
  public void retried(AtomicMethod method) {}

  /** A transaction has been undone, and its caller is about to get the exception. */
  public void threw(AtomicMethod method, Throwable thrown) {}

  /** A transaction went irrevocable for the named call. */
  public void wentIrrevocable(AtomicMethod method, String call) {}

  /** The method has returned, and the attempt is about to commit. */
  public void beforeCommit() {}

  /** A transaction has committed and unlocked its words. */
  public void committed(AtomicMethod method, boolean relaxed) {}

  /** The attempt has come to a loop that follows links, and will log all of its reads. */
  public void searchNotRelaxed(String why) {}

  /**
   * The attempt has begun a search that a removed node would abort, though the policy can pass one.
   */
  public void searchStopsAtRemovedNodes(String why) {}

  /** The agent has given a field the number that {@code Shape.field} will return for it. */
  public void fieldNumbered(int number, String name) {}
}
