package io.optimist.stm.internal.runtime.scope;

import io.optimist.stm.internal.jdk.Locks;
import io.optimist.stm.internal.jdk.Threads;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/**
 * Learns whether another thread has held an exclusive lock of the JDK's. The values under the lock
 * cannot tell, since that thread may have stored the very ones that were there.
 *
 * <p>The locks' classes are patched to report here, once a transaction first takes such a lock. A
 * watch begins while its thread holds the lock, and every later holder reports before it lets go.
 * So the lock itself orders the two, and whoever holds it again has missed no report.
 *
 * <p>A monitor has no such code to patch, and keeps no trace of its earlier owners. A semaphore
 * has, but a second holder of it may be no more than a second permit.
 */
public final class LockWatch {
  /** By synchronizer, none of which has an {@code equals} of its own. Null while there is none. */
  private static volatile @Nullable Map<Object, LockWatch> open;

  private final long watcher = Threads.idOf(Thread.currentThread());
  private volatile boolean used;

  private LockWatch() {}

  /** Called as a lock gains or loses its owner. */
  public static void changingOwner(Object synchronizer) {
    Map<Object, LockWatch> watches = open;
    if (watches != null && isOfJdk(synchronizer)) {
      LockWatch watch = watches.get(synchronizer);
      if (watch != null && watch.watcher != Threads.idOf(Thread.currentThread())) {
        watch.used = true;
      }
    }
  }

  /** Called as a thread is about to give up a stamp, which may be a writer's. */
  public static void givingUp(StampedLock lock, long stamp) {
    if (open != null && StampedLock.isWriteLockStamp(stamp)) {
      changingOwner(lock);
    }
  }

  /**
   * Begins to watch a lock that this thread holds, or returns null if it cannot be watched. Only a
   * transaction that runs alone calls this, so there is one watcher at a time.
   */
  static @Nullable LockWatch of(Object lock) {
    Object synchronizer = Locks.synchronizerOf(lock);
    if (synchronizer == null || !isOfJdk(synchronizer)) {
      return null;
    }
    LockWatch watch = new LockWatch();
    Map<Object, LockWatch> watches = open;
    if (watches == null) {
      watches = new ConcurrentHashMap<>();
      open = watches;
    }
    return watches.putIfAbsent(synchronizer, watch) == null ? watch : null;
  }

  /** Returns whether another thread has held the lock since the last call. */
  boolean poll() {
    boolean wasUsed = used;
    if (wasUsed) {
      used = false;
    }
    return wasUsed;
  }

  /** Ends every watch. A table that was kept would stay as large as the most that it ever held. */
  static void closeAll() {
    open = null;
  }

  /** The {@code hashCode} of any other might be the program's. */
  private static boolean isOfJdk(Object synchronizer) {
    return synchronizer.getClass().getClassLoader() == null;
  }
}
