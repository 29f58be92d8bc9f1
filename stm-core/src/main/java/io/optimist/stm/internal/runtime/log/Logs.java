package io.optimist.stm.internal.runtime.log;

import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.ForceInline;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** All that one attempt records. The logs are reused, and hold no user object in between. */
@Contended
public final class Logs {
  public final ReadLog reads = new ReadLog();
  public final LockLog locks = new LockLog();
  public final Savepoints savepoints = new Savepoints();
  public final UndoLog undo = new UndoLog(savepoints);
  public final FreshObjects fresh = new FreshObjects();

  /** Counts the uses of state that no version word guards. Only differences mean anything. */
  private int unversionedUses;

  private @Nullable Hooks hooks;
  private WeakReference<Object> canary = new WeakReference<>(new Object());

  /** Starts an attempt and returns its stamp. */
  public long begin(boolean strict) {
    savepoints.strict = strict;
    return fresh.begin();
  }

  /** Called for an effect, a clock, a hook, and a variable of the thread or of the transaction. */
  @ForceInline
  public void noteUnversionedUse() {
    unversionedUses++;
  }

  public int unversionedUses() {
    return unversionedUses;
  }

  public void addHook(Runnable action, boolean onCommit) {
    hooks().add(action, onCommit);
  }

  public void addHookInOrder(Object key, Runnable action) {
    hooks().addInOrder(key, action);
  }

  /** Returns the hooks if any of them has to run in commit order. */
  @ForceInline
  public @Nullable Hooks hooksInOrder() {
    return hooks != null && hooks.anyInOrder() ? hooks : null;
  }

  /** Opens a savepoint and returns its level. */
  public int enterSavepoint(boolean strict) {
    int level =
        savepoints.push(
            undo.size(),
            hooks == null ? 0 : hooks.size(),
            fresh.enterSavepoint(),
            savepoints.strict);
    savepoints.strict |= strict;
    return level;
  }

  /** Closes the savepoint at {@code level}, and any inside it, keeping the writes. */
  public void leaveSavepoint(int level) {
    fresh.returnTo(level == 0 ? fresh.first() : savepoints.stamp(level - 1));
    savepoints.strict = savepoints.wasStrict(level);
    savepoints.depth = level;
  }

  /** Undoes what followed the savepoint at {@code level}, and closes it. */
  public void undoSavepoint(int level) {
    undo.undoTo(savepoints.undoMarks()[level], savepoints.stamp(level), fresh);
    if (hooks != null) {
      hooks.settle(savepoints.hookMark(level), false);
    }
    leaveSavepoint(level);
  }

  /**
   * Closes the savepoint at {@code level} as if it were a transaction that has committed. The
   * attempt must be alone.
   */
  public void commitSavepoint(int level) {
    undo.keepFrom(savepoints.undoMarks()[level]);
    if (hooks != null) {
      hooks.settle(savepoints.hookMark(level), true);
    }
    fresh.publishSince(savepoints.stamp(level));
    leaveSavepoint(level);
  }

  public void undoAll() {
    undo.undoTo(0, fresh.first(), fresh);
  }

  /** Empties the logs, and returns the hooks. */
  @ForceInline
  public @Nullable Hooks clear() {

    reads.clear();
    fresh.clear();
    savepoints.depth = 0;
    if (locks.size() > 0 || undo.size() > 0) {
      locks.clear();
      undo.clear();
    }
    if (reads.isOversized() || undo.isOversized() || locks.isOversized()) {
      renew();
    }
    Hooks due = hooks;
    if (due != null) { // Spares the collector's barrier.
      hooks = null;
    }
    return due;
  }

  /**
   * Replaces the empty logs once after each garbage collection. That keeps them in the young
   * generation, where G1 lets a reference be stored without a fence.
   */
  public boolean renewAfterCollection() {
    boolean collected = canary.refersTo(null);
    if (collected) {
      canary = new WeakReference<>(new Object());
      renew();
    }
    return collected;
  }

  private Hooks hooks() {
    noteUnversionedUse();
    if (hooks == null) {
      hooks = new Hooks();
    }
    return hooks;
  }

  private void renew() {
    try {
      undo.renew();
      reads.renew();
      locks.renew();
      fresh.renew();
    } catch (OutOfMemoryError ignored) {
      // The old logs still work, and the attempt's outcome must not change for this.
    }
  }
}
