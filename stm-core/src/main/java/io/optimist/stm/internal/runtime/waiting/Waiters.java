package io.optimist.stm.internal.runtime.waiting;

import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.log.LockLog;
import io.optimist.stm.internal.runtime.log.LogArrays;
import io.optimist.stm.internal.runtime.log.ReadLog;
import org.jspecify.annotations.Nullable;

/**
 * The threads that sleep in {@code Stm.retry}, found by the words that they read.
 *
 * <p>A sleeper enrols here, then sets {@link Words#WATCHED} on each word, and does not sleep if one
 * has changed. A committer locks first and looks here afterwards, and only for words that had the
 * flag. Whichever reaches the word second sees the other, so no wake-up is lost, and a commit that
 * nobody waits for reads one volatile field at most.
 *
 * <p>Words are known by a hash, which pins no object. A collision costs one needless attempt.
 */
public final class Waiters {
  private static final Object LOCK = new Object();
  private static final @Nullable Entry[] BUCKETS = new Entry[1 << 12];

  /** Written under {@link #LOCK}. */
  private static volatile boolean any;

  private static int entries;

  private Waiters() {}

  /**
   * Enrols the waiter for all that the attempt read or locked. Call it before the rollback, and
   * then watch the reads.
   */
  public static void enrol(Waiter waiter, ReadLog reads, LockLog locks) {
    synchronized (LOCK) {
      any = true;
      for (int entry = 0; entry < reads.size(); entry++) {
        add(waiter, key(reads.holder(entry), reads.offset(entry)));
      }
      for (int entry = 0; entry < locks.size(); entry++) {
        add(waiter, key(locks.holder(entry), locks.offset(entry)));
      }
    }
    locks.watchAll();
  }

  public static void withdraw(Waiter waiter) {
    synchronized (LOCK) {
      for (Entry entry = waiter.newest; entry != null; entry = entry.olderOfWaiter) {
        if (entry.previous == null) {
          BUCKETS[bucket(entry.key)] = entry.next;
        } else {
          entry.previous.next = entry.next;
        }
        if (entry.next != null) {
          entry.next.previous = entry.previous;
        }
        entries--;
      }
      waiter.newest = null;
      any = entries > 0;
    }
  }

  /** Wakes those who wait for one of the committed words. */
  @ForceInline
  public static void wakeFor(LockLog committed) {
    if (committed.anyWatched() && any) {
      wakeWatchers(committed);
    }
  }

  @DontInline
  private static void wakeWatchers(LockLog committed) {
    synchronized (LOCK) {
      for (int i = 0; i < committed.size(); i++) {
        if (committed.wasWatched(i)) {
          wake(committed.holder(i), committed.offset(i));
        }
      }
    }
  }

  @ForceInline
  public static boolean any() {
    return any;
  }

  /** Wakes those who wait for this word. */
  public static void wake(Object wordHolder, long wordOffset) {
    int key = key(wordHolder, wordOffset);
    synchronized (LOCK) {
      for (Entry entry = BUCKETS[bucket(key)]; entry != null; entry = entry.next) {
        if (entry.key == key) {
          entry.waiter.wake();
        }
      }
    }
  }

  public static void wakeAll() {
    if (!any) {
      return;
    }
    synchronized (LOCK) {
      for (Entry first : BUCKETS) {
        for (Entry entry = first; entry != null; entry = entry.next) {
          entry.waiter.wake();
        }
      }
    }
  }

  private static void add(Waiter waiter, int key) {
    Entry first = BUCKETS[bucket(key)];
    if (first != null && first.waiter == waiter && first.key == key) {
      return;
    }
    Entry entry = new Entry(waiter, key);
    entry.next = first;
    if (first != null) {
      first.previous = entry;
    }
    BUCKETS[bucket(key)] = entry;
    waiter.newest = entry;
    entries++;
  }

  private static int key(Object holder, long offset) {
    return LogArrays.spread(System.identityHashCode(holder) + offset);
  }

  private static int bucket(int key) {
    return key & (BUCKETS.length - 1);
  }

  static final class Entry {
    final Waiter waiter;
    final int key;
    final @Nullable Entry olderOfWaiter;
    @Nullable Entry previous;
    @Nullable Entry next;

    Entry(Waiter waiter, int key) {
      this.waiter = waiter;
      this.key = key;
      this.olderOfWaiter = waiter.newest;
    }
  }
}
