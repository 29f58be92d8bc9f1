package io.optimist.stm.internal.runtime.scope;

import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.log.UndoLog;
import io.optimist.stm.internal.runtime.word.Shape;
import org.jspecify.annotations.Nullable;

/**
 * The way to an attempt's undo log: it tags the entries, and settles the tagged ones before an
 * undo.
 */
@Contended
public final class Scopes {
  public final LibraryCalls calls;
  public final MonitorReads monitors;

  private final Logs logs;
  private final UndoLog undo;

  /** Made when the attempt first takes a shared lock. */
  private @Nullable LockedWrites locked;

  /** Whether it has taken one, if only to read. */
  private boolean usesLocks;

  /** Null unless a callback is running that an unlogged call has passed a buffer to. */
  private @Nullable LentBuffers lent;

  /**
   * The entries before this one have been looked at since an effect, if the log is as it was then.
   */
  private int exposedEntries;

  private int exposedCompactions;

  /** The action makes the effect of taking a shared monitor. */
  public Scopes(Logs logs, Runnable monitorEffect) {
    this.logs = logs;
    undo = logs.undo;
    calls = new LibraryCalls(logs);
    monitors = new MonitorReads(calls, monitorEffect);
  }

  /** Returns whether an entry may need a tag, and so has to be added by {@link #log}. */
  @ForceInline
  public boolean isActive() {
    return calls.isActive() || usesLocks;
  }

  /** Saves the value of a location that is about to be overwritten. */
  @DontInline
  public void log(Object holder, long offset, int shape, boolean shared) {
    if (shared) {
      monitors.beforeSharedWrite();
    }
    boolean unlogged = calls.isUnlogged();
    if ((unlogged && !ApplicationFields.contains(shape))
        || (lent != null && lent.includes(holder))) {
      return;
    }
    Object subject = unlogged ? null : calls.subject();
    if (locked != null) {
      locked.beforeWrite(holder, offset, shape, subject == null || !calls.willStay());
    }
    undo.save(
        holder,
        offset,
        shape,
        shared || (subject != null && calls.isPartOfStaying(subject, holder, shape)));
    if (subject != null) {
      calls.tagLast(subject);
    }
  }

  /** Arranges for {@code action} to run if the current part of the attempt is undone. */
  public void onUndo(Runnable action) {
    if (calls.isUnlogged()) {
      return;
    }
    undo.addAction(action);
    Object subject = calls.subject();
    if (subject != null) {
      calls.tagLast(subject);
    }
  }

  /** Called before each step that cannot be undone. */
  public void noteEffect() {
    monitors.passTo(this);
    logs.fresh.exposeAll();
    if (logs.savepoints.depth > 0) {
      guardExposedWrites();
    }
    calls.noteEffect();
    logs.noteUnversionedUse();
  }

  /** Called with an array or a buffer that the JDK is about to pass to the application. */
  public void lend(@Nullable Object buffer) {
    if (calls.isUnlogged()) {
      lent = lent == null ? new LentBuffers() : lent;
      lent.push(buffer);
    }
  }

  /** Called when that call has ended. */
  public void takeBack() {
    if (calls.isUnlogged() && lent != null && !lent.pop()) {
      lent = null;
    }
  }

  /** Called before a wait on a monitor or a condition. */
  public void beforeWait() {
    if (locked != null) {
      locked.rememberValues();
    }
  }

  /** Returns whether a shared monitor may be taken with no effect for now, and notes that it is. */
  public boolean tryReadUnder(Object monitor) {
    usesLocks = true;
    logs.noteUnversionedUse();
    return monitors.tryEnter(monitor);
  }

  /** Called with a monitor, a {@code Lock} or the like that other threads may take too. */
  public void acquired(Object lock) {
    lockedWrites().acquired(lock);
  }

  /** Called after that for a lock that the application has taken itself. */
  public void watch(Object lock) {
    lockedWrites().watch(lock);
  }

  /** Called while the lock is still held. */
  @ForceInline
  public void releasing(Object lock) {
    monitors.releasing(lock);
    if (locked != null) {
      locked.releasing(lock);
    }
  }

  /** Undoes what followed the savepoint at {@code level}, and closes it. */
  public void undoSavepoint(int level) {
    StayingWrites staying =
        settle(logs.savepoints.undoMarks()[level], logs.savepoints.stamp(level));
    logs.undoSavepoint(level);
    exposedEntries = Math.min(exposedEntries, undo.size());
    if (staying != null) {
      calls.restore(staying);
    }
  }

  public void undoAll() {
    settle(0, logs.fresh.first());
    logs.undoAll();
  }

  /** Called when the logs have been renewed. */
  public void renew() {
    calls.renew();
  }

  @ForceInline
  public void clear() {
    calls.clear();
    exposedEntries = 0;
    if (usesLocks || lent != null) {
      forgetLocks();
    }
  }

  @DontInline
  private void forgetLocks() {
    if (locked != null) {
      locked.stopWatching();
    }
    usesLocks = false;
    locked = null;
    lent = null; // Only an error can have left any.
    monitors.clear();
  }

  private LockedWrites lockedWrites() {
    usesLocks = true;
    if (locked == null) {
      locked = new LockedWrites(logs);
    }
    return locked;
  }

  /**
   * An inner method's writes to a collection or an atomic that its caller has made are undone,
   * unless a thread that gets the object goes on from them. An array counts as a part of the object
   * written before it.
   */
  private void guardExposedWrites() {
    int first = undo.compactions() == exposedCompactions ? exposedEntries : 0;
    Object owner = null;
    for (int entry = Math.max(first, logs.savepoints.undoMarks()[0]);
        entry < undo.size();
        entry++) {
      if (undo.isWrite(entry)
          && !undo.isShared(entry)
          && !ApplicationFields.contains(undo.shape(entry))) {
        Object tag = undo.tag(entry);
        owner =
            tag != null
                ? tag
                : Shape.scheme(undo.shape(entry)) == Shape.ELEMENT ? owner : undo.holder(entry);
        if (owner != null) {
          lockedWrites().expose(entry, owner);
        }
      }
    }
    exposedEntries = undo.size();
    exposedCompactions = undo.compactions();
  }

  private @Nullable StayingWrites settle(int mark, long stamp) {
    StayingWrites staying = null;
    try {
      staying = calls.dropStayingWrites(mark);
      if (locked != null) {
        locked.settle(mark, stamp);
      }
    } catch (VirtualMachineError exhausted) {
      // The attempt has to end whatever happens, so the rest is undone like any write.
    }
    return staying;
  }
}
