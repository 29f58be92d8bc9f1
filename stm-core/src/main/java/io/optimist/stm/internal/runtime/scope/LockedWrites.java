package io.optimist.stm.internal.runtime.scope;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.log.FreshObjects;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.log.UndoLog;
import io.optimist.stm.internal.runtime.word.Shape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an undo from erasing what another thread wrote under a lock that the attempt has released.
 *
 * <p>Holding the lock until the transaction ends would add deadlocks to programs that never throw,
 * and cannot be done for a monitor. So the values that the attempt left under each lock are
 * remembered. An undo takes the lock again, and if they are all still there it undoes them before
 * it lets go. Otherwise another thread has built on them, and they all stay.
 *
 * <p>Equal values do not prove that nobody has stored them again. So where a {@link LockWatch} can
 * tell that another thread has held one of the application's locks, the writes before that stay
 * too.
 *
 * <p>Writing under a shared lock is an effect, so only irrevocable attempts come here.
 */
final class LockedWrites {
  private static final long PATIENCE_SECONDS = 1;

  private final Logs logs;

  /** The locks that the attempt holds, the innermost last. */
  private final List<Object> held = new ArrayList<>();

  private final IdentityHashMap<Object, Guard> guards = new IdentityHashMap<>();
  private final IdentityHashMap<Object, LockWatch> watches = new IdentityHashMap<>();
  private final Map<Location, Slot> slots = new HashMap<>();

  /** Those written since the last step at which a lock may have been let go. */
  private final List<Slot> open = new ArrayList<>();

  LockedWrites(Logs logs) {
    this.logs = logs;
  }

  /** A lock under which the attempt has written. */
  private static final class Guard {
    final Object lock;

    /** The one that was held around it, whose writes these are too. */
    final @Nullable Guard outer;

    /** While an undo is being settled: its entries, newest first, and whether they stay. */
    final List<Integer> entries = new ArrayList<>();

    boolean overwritten;

    // The stamps of the last write under it, and of the last before another thread held it.
    long writtenAt = FreshObjects.SHARED;
    long passedOnAt = FreshObjects.SHARED;

    Guard(Object lock, @Nullable Guard outer) {
      this.lock = lock;
      this.outer = outer;
    }

    boolean stays() {
      return overwritten || (outer != null && outer.stays());
    }
  }

  void acquired(Object lock) {
    held.add(lock);
  }

  /** Called with a lock that the attempt holds. */
  void watch(Object lock) {
    LockWatch watch = watches.containsKey(lock) ? null : LockWatch.of(lock);
    if (watch != null) {
      watches.put(lock, watch);
    }
  }

  void stopWatching() {
    if (!watches.isEmpty()) {
      LockWatch.closeAll();
    }
  }

  void releasing(Object lock) {
    rememberValues();
    for (int at = held.size() - 1; at >= 0; at--) {
      if (held.get(at) == lock) {
        held.remove(at);
        return;
      }
    }
  }

  /** Called before each step that lets another thread in. */
  void rememberValues() {
    for (Slot slot : open) {
      slot.remember();
    }
    open.clear();
  }

  /**
   * Called before a write.
   *
   * @param mayBeUndone false for one that is known to stay
   */
  void beforeWrite(Object holder, long offset, int shape, boolean mayBeUndone) {
    boolean guarded = mayBeUndone && !held.isEmpty();
    if (!guarded && slots.isEmpty()) {
      return;
    }
    if (guarded && !watches.isEmpty()) {
      for (Guard guard = innermostGuard(); guard != null; guard = guard.outer) {
        noteOtherHolders(guard);
        guard.writtenAt = logs.fresh.latest();
      }
    }
    Location location = new Location(holder, offset);
    Slot slot = slots.get(location);
    if (slot == null && guarded) {
      slot = new Slot(innermostGuard(), location, Shape.kind(shape));
      slots.put(location, slot);
    } else if (slot == null) {
      return;
    } else if (!slot.isOpen) {
      noteChange(slot);
    }
    slot.writtenAt = logs.fresh.latest();
    if (!slot.isOpen) {
      slot.isOpen = true;
      open.add(slot);
    }
  }

  /**
   * Guards the write of an entry as if it had been made under {@code lock}. Its object took no lock
   * for it, being private, but may now be given to another thread.
   */
  void expose(int entry, Object lock) {
    UndoLog undo = logs.undo;
    Location location = new Location(undo.holder(entry), undo.offset(entry));
    if (!slots.containsKey(location)) {
      guards.putIfAbsent(lock, new Guard(lock, null));
      Slot slot =
          new Slot(
              Objects.requireNonNull(guards.get(lock)), location, Shape.kind(undo.shape(entry)));
      slot.writtenAt = logs.fresh.latest();
      // An update of a lock-free structure may go on from ours, and yet write none of the same
      // places.
      if (lock.getClass().getPackageName().equals("java.util.concurrent")) {
        slot.overwrittenAt = slot.writtenAt;
      }
      slot.remember();
      slots.put(location, slot);
    }
  }

  /** Undoes or keeps the guarded entries from {@code mark} on, a lock at a time. */
  void settle(int mark, long stamp) {
    rememberValues();
    List<Guard> involved = new ArrayList<>();
    for (int entry = logs.undo.size() - 1; entry >= mark; entry--) {
      Slot slot = slotOf(entry);
      if (slot != null) {
        if (slot.guard.entries.isEmpty()) {
          involved.add(slot.guard);
        }
        slot.guard.entries.add(entry);
      }
    }
    // A first look needs no lock, and spares the wait for one whose holder is writing.
    for (Guard guard : involved) {
      check(guard, stamp);
    }
    for (Guard guard : involved) {
      settleUnderLock(guard, stamp);
    }
    for (Guard guard : involved) {
      guard.entries.clear();
      guard.overwritten = false;
    }
  }

  private boolean isHeld(Object lock) {
    for (Object each : held) {
      if (each == lock) {
        return true;
      }
    }
    return false;
  }

  private Guard innermostGuard() {
    Guard guard = null;
    for (Object lock : held) {
      Guard known = guards.get(lock);
      guard = known != null ? known : new Guard(lock, guard);
      guards.put(lock, guard);
    }
    return Objects.requireNonNull(guard);
  }

  private @Nullable Slot slotOf(int entry) {
    UndoLog undo = logs.undo;
    return undo.isWrite(entry)
        ? slots.get(new Location(undo.holder(entry), undo.offset(entry)))
        : null;
  }

  private static void noteChange(Slot slot) {
    if (slot.hasChanged()) {
      slot.overwrittenAt = slot.writtenAt;
      slot.remember();
    }
  }

  private void noteOtherHolders(Guard guard) {
    LockWatch watch = watches.get(guard.lock);
    if (watch != null && watch.poll()) {
      guard.passedOnAt = guard.writtenAt;
    }
  }

  private void check(Guard guard, long stamp) {
    for (Guard around = guard; around != null; around = around.outer) {
      noteOtherHolders(around);
      guard.overwritten |= around.passedOnAt >= stamp;
    }
    for (int entry : guard.entries) {
      Slot slot = Objects.requireNonNull(slotOf(entry));
      // Later writes to an object that the undo spares are not logged, and would pass for
      // another's.
      if (logs.undo.isUndone(entry, stamp, logs.fresh)) {
        noteChange(slot);
        guard.overwritten |= slot.overwrittenAt >= stamp;
      }
    }
  }

  private void settleUnderLock(Guard guard, long stamp) {
    Object lock = guard.lock instanceof StampedLock stamped ? stamped.asWriteLock() : guard.lock;
    if (guard.stays() || isHeld(guard.lock)) {
      settle(guard, stamp);
    } else if (!(lock instanceof Lock retaken) || lock.getClass().getClassLoader() != null) {
      synchronized (lock) { // The code of a user's lock cannot be run in the middle of an undo.
        settle(guard, stamp);
      }
    } else if (tryLock(retaken)) {
      try {
        settle(guard, stamp);
      } finally {
        retaken.unlock();
      }
    } else {
      guard.overwritten = true; // Whoever holds it may be writing.
      settle(guard, stamp);
    }
  }

  private void settle(Guard guard, long stamp) {
    check(guard, stamp);
    boolean stays = guard.stays();
    for (int entry : guard.entries) {
      Slot slot = Objects.requireNonNull(slotOf(entry));
      if (stays) {
        logs.undo.keep(entry);
        slot.overwrittenAt = slot.writtenAt; // An outer undo must leave it too.
      } else {
        logs.undo.undo(entry, stamp, logs.fresh);
        slot.remember();
      }
    }
  }

  private static boolean tryLock(Lock lock) {
    boolean interrupted = Thread.interrupted();
    try {
      return lock.tryLock(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      interrupted = true;
      return false;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** A guarded location, and the value that the attempt left there. */
  private static final class Slot {
    final Guard guard;
    final Location location;
    final int kind;
    boolean isOpen;

    // The stamps of the attempt's last write to it, and of the last that has to stay.
    long writtenAt;
    long overwrittenAt = FreshObjects.SHARED;

    long bits;
    @Nullable Object reference;

    Slot(Guard guard, Location location, int kind) {
      this.guard = guard;
      this.location = location;
      this.kind = kind;
    }

    void remember() {
      isOpen = false;
      if (kind == Memory.REFERENCE) {
        reference = Memory.getReference(location.holder, location.offset);
      } else {
        bits = Memory.getBits(location.holder, location.offset, kind);
      }
    }

    boolean hasChanged() {
      return kind == Memory.REFERENCE
          ? Memory.getReference(location.holder, location.offset) != reference
          : Memory.getBits(location.holder, location.offset, kind) != bits;
    }
  }
}
