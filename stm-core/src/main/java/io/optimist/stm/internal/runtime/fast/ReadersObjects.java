package io.optimist.stm.internal.runtime.fast;

import io.optimist.stm.internal.runtime.admission.ThreadContext;
import io.optimist.stm.internal.runtime.log.LogArrays;
import org.jspecify.annotations.Nullable;

/**
 * The latest objects that a fast reader has made, if its token says that it keeps them. A reader
 * stores no reference where others can see it, so it may write to these with no lock and no undo.
 * An object that is missing here only costs the attempt: it starts again with the lock.
 */
public final class ReadersObjects {
  private static final int CAPACITY = 64;

  private final @Nullable Object[] objects = new Object[CAPACITY];
  private int count;
  private int lastFound;

  private ReadersObjects() {}

  public static void add(@Nullable Object made) {
    ThreadContext thread = ThreadContext.current();
    ReadersObjects own = (ReadersObjects) thread.readersObjects;
    if (own == null) {
      own = new ReadersObjects(); // A new one stays young, where the collector's barrier is cheap.
      thread.readersObjects = own;
    }
    if (own.objects[(own.count - 1) & (CAPACITY - 1)] != made) {
      LogArrays.put(own.objects, own.count++ & (CAPACITY - 1), made);
    }
  }

  static void end() {
    ThreadContext.current().readersObjects = null;
  }

  static boolean contains(Object object) {
    ReadersObjects own = (ReadersObjects) ThreadContext.current().readersObjects;
    if (own == null) {
      return false;
    }
    @Nullable Object[] objects = own.objects;
    if (objects[own.lastFound & (CAPACITY - 1)] == object) {
      return true;
    }
    for (int at = Math.min(own.count, CAPACITY) - 1; at >= 0; at--) {
      if (objects[at] == object) {
        own.lastFound = at;
        return true;
      }
    }
    return false;
  }
}
