package io.optimist.stm.internal.lab.simulate.probe;

import java.lang.ref.Reference;
import java.lang.reflect.Array;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * What the probed runtime calls. This class joins it on the boot class path, so it uses nothing but
 * the JDK. Only the thread that has the turn is heard, and any other runs as if unprobed.
 */
public final class Probes {
  public static final int READ = 0;
  public static final int WRITE = 1;

  /** A write that is also a full fence: a compare-and-set, an atomic add or a volatile store. */
  public static final int ATOMIC = 2;

  private static final int ARRAY_HEADER = 16;

  private static @Nullable Thread thread;
  private static @Nullable Listener listener;

  private Probes() {}

  /** Hears of each access before it happens, and stands in for what would differ between runs. */
  public interface Listener {
    void access(Object holder, long offset, int kind);

    /** The field has a number among the {@link ProbedRuntime#fields}, and no holder if static. */
    void accessField(@Nullable Object holder, int field, int kind);

    void fence();

    /** The thread has taken so many more monitors. */
    void holdMonitors(int change);

    void spin();

    void giveWay();

    void sleep(long nanos);

    void lock(ReentrantLock lock);

    void unlocked(ReentrantLock lock);

    boolean isAwaited(ReentrantLock lock);

    long nanoTime();

    int hashOf(Object object);

    int nextRandom(int bound);
  }

  /** Has the calling thread heard from now on, and no other. */
  public static void listen(Listener newListener) {
    listener = newListener;
    thread = Thread.currentThread();
  }

  /** Returns who hears the calling thread. */
  @SuppressWarnings("ReferenceEquality")
  public static @Nullable Listener listener() {
    return Thread.currentThread() == thread ? listener : null;
  }

  public static void access(@Nullable Object holder, long offset, int kind) {
    Listener heard = listener();
    if (heard != null && holder != null) {
      heard.access(holder, offset, kind);
    }
  }

  public static void accessElement(@Nullable Object array, int index, int size, int kind) {
    if (index >= 0 && array != null && index < Array.getLength(array)) {
      access(array, ARRAY_HEADER + (long) index * size, kind);
    }
  }

  public static void accessField(@Nullable Object holder, int field, int kind) {
    Listener heard = listener();
    if (heard != null) {
      heard.accessField(holder, field, kind);
    }
  }

  public static void fence() {
    Listener heard = listener();
    if (heard != null) {
      heard.fence();
    }
  }

  public static void holdMonitors(int change) {
    Listener heard = listener();
    if (heard != null) {
      heard.holdMonitors(change);
    }
  }

  // Each of the rest replaces the method of its name.

  public static void onSpinWait() {
    Listener heard = listener();
    if (heard != null) {
      heard.spin();
    }
  }

  @SuppressWarnings("NamedLikeContextualKeyword")
  public static void yield() {
    Listener heard = listener();
    if (heard != null) {
      heard.giveWay();
    }
  }

  public static void parkNanos(long nanos) {
    Listener heard = listener();
    if (heard == null) {
      LockSupport.parkNanos(nanos);
    } else {
      heard.sleep(nanos);
    }
  }

  public static long nanoTime() {
    Listener heard = listener();
    return heard == null ? System.nanoTime() : heard.nanoTime();
  }

  public static int identityHashCode(@Nullable Object object) {
    Listener heard = listener();
    return heard == null || object == null ? System.identityHashCode(object) : heard.hashOf(object);
  }

  public static int nextRandom(int bound) {
    Listener heard = listener();
    return heard == null ? ThreadLocalRandom.current().nextInt(bound) : heard.nextRandom(bound);
  }

  /** The runtime renews its logs when it sees that the collector has run. It never sees that. */
  public static boolean refersTo(Reference<Object> reference, @Nullable Object object) {
    return object != null && reference.refersTo(object);
  }

  public static boolean tryLock(ReentrantLock lock) {
    access(lock, 0, lock.isLocked() ? READ : ATOMIC);
    return lock.tryLock();
  }

  /** The runtime's time limits only serve to look for deadlocks, so this one never runs out. */
  public static boolean tryLock(ReentrantLock lock, long time, TimeUnit unit) {
    lock(lock);
    return true;
  }

  @SuppressWarnings("LockNotBeforeTry") // The probed code unlocks.
  public static void lock(ReentrantLock lock) {
    Listener heard = listener();
    if (heard == null) {
      lock.lock();
    } else {
      heard.lock(lock);
    }
  }

  public static void unlock(ReentrantLock lock) {
    access(lock, 0, ATOMIC);
    lock.unlock();
    Listener heard = listener();
    if (heard != null) {
      heard.unlocked(lock);
    }
  }

  public static boolean hasQueuedThreads(ReentrantLock lock) {
    Listener heard = listener();
    return heard == null ? lock.hasQueuedThreads() : heard.isAwaited(lock);
  }
}
