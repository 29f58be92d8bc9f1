package io.optimist.stm.internal.runtime.scope;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.word.Shape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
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
 * <p>Taking a shared lock is an effect, so only irrevocable attempts come here.
 */
final class LockedWrites {
  private static final long PATIENCE_SECONDS = 1;

  private final Logs logs;

  /** The locks that the attempt holds, the innermost last. */
  private final List<Object> held = new ArrayList<>();

  private final IdentityHashMap<Object, Guard> guards = new IdentityHashMap<>();
  private final Map<Location, Slot> slots = new HashMap<>();

  /** Those written since the last step at which a lock may have been let go. */
  private final List<Slot> open = new ArrayList<>();

  LockedWrites(Logs logs) {
    this.logs = logs;
  }

  /** A lock with the locations that were written under it. */
  static final class Guard {
    private final Object lock;
    private final List<Slot> slots = new ArrayList<>();
    private boolean overwritten;

    private Guard(Object lock) {
      this.lock = lock;
    }
  }

  void acquired(Object lock) {
    held.add(lock);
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

  /** Called before each step that may let another thread in, such as a wait on a monitor. */
  void rememberValues() {
    for (Slot slot : open) {
      slot.remember();
    }
    open.clear();
  }

  /** Called before a write. Returns the guard that its entry is to be tagged with, if any. */
  @Nullable Guard beforeWrite(Object holder, long offset, int shape) {
    if (held.isEmpty() && slots.isEmpty()) {
      return null;
    }
    Location location = new Location(holder, offset);
    Slot slot = slots.get(location);
    if (slot == null) {
      if (held.isEmpty()) {
        return null;
      }
      Object lock = held.get(held.size() - 1);
      Guard guard = guards.get(lock);
      if (guard == null) {
        guard = new Guard(lock);
        guards.put(lock, guard);
      }
      slot = new Slot(guard, location, Shape.kind(shape));
      guard.slots.add(slot);
      slots.put(location, slot);
    } else if (slot.isOpen) {
      return slot.guard;
    } else {
      slot.guard.overwritten |= slot.hasChanged();
    }
    slot.isOpen = true;
    open.add(slot);
    return slot.guard;
  }

  /** Undoes or keeps the guarded entries from {@code mark} on, a lock at a time. */
  void settle(int mark, long stamp) {
    rememberValues();
    Map<Guard, List<Integer>> entries = new LinkedHashMap<>();
    for (int entry = logs.undo.size() - 1; entry >= mark; entry--) {
      if (logs.undo.tag(entry) instanceof Guard guard) {
        entries.putIfAbsent(guard, new ArrayList<>());
        Objects.requireNonNull(entries.get(guard)).add(entry);
      }
    }
    for (Map.Entry<Guard, List<Integer>> each : entries.entrySet()) {
      settleUnderLock(each.getKey(), each.getValue(), stamp);
    }
  }

  private void settleUnderLock(Guard guard, List<Integer> entries, long stamp) {
    Object lock = guard.lock instanceof StampedLock stamped ? stamped.asWriteLock() : guard.lock;
    // The code of a user's lock cannot be run in the middle of an undo.
    if (!(lock instanceof Lock retaken) || lock.getClass().getClassLoader() != null) {
      synchronized (lock) {
        settle(guard, entries, stamp);
      }
    } else if (held.contains(guard.lock)) {
      settle(guard, entries, stamp);
    } else if (tryLock(retaken)) {
      try {
        settle(guard, entries, stamp);
      } finally {
        retaken.unlock();
      }
    } else {
      guard.overwritten = true; // Whoever holds it may be writing.
      settle(guard, entries, stamp);
    }
  }

  private void settle(Guard guard, List<Integer> entries, long stamp) {
    for (Slot slot : guard.slots) {
      guard.overwritten |= slot.hasChanged();
    }
    for (int entry : entries) {
      if (guard.overwritten) {
        logs.undo.keep(entry);
      } else {
        logs.undo.undo(entry, stamp, logs.fresh);
      }
    }
    for (Slot slot : guard.slots) {
      slot.remember();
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
