package io.optimist.stm.internal.jdk;

import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock.WriteLock;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/** The insides of the JDK's exclusive locks. */
public final class Locks {
  private static final long OF_REENTRANT = Memory.fieldOffset(ReentrantLock.class, "sync");
  private static final long OF_WRITE_LOCK = Memory.fieldOffset(WriteLock.class, "sync");
  private static final Class<?> STAMPED_VIEW = new StampedLock().asWriteLock().getClass();
  private static final long OF_STAMPED_VIEW = Memory.fieldOffset(STAMPED_VIEW, "this$0");

  private Locks() {}

  /** Returns the object that holds a lock's state, or null if it is no such lock. */
  public static @Nullable Object synchronizerOf(Object lock) {
    if (lock instanceof ReentrantLock) {
      return Memory.getReference(lock, OF_REENTRANT);
    }
    if (lock instanceof WriteLock) {
      return Memory.getReference(lock, OF_WRITE_LOCK);
    }
    if (STAMPED_VIEW.isInstance(lock)) {
      return Memory.getReference(lock, OF_STAMPED_VIEW);
    }
    return lock instanceof StampedLock ? lock : null;
  }
}
