package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.entry.Initialisers;
import java.lang.reflect.AccessibleObject;
import org.jspecify.annotations.Nullable;

/** The two steps of finding a class or a member that are harmless only at times. */
public final class Reflection {
  private static final long ACCESSIBLE = Memory.fieldOffset(AccessibleObject.class, "override");

  private Reflection() {}

  /** The JDK's own loaders have no effect that matters. Any other may. */
  @Hidden
  public static Class<?> forName0(
      String name,
      boolean initialise,
      @Nullable ClassLoader loader,
      @Nullable Class<?> caller,
      Transaction transaction)
      throws Throwable {
    for (ClassLoader each = loader; !ClassFiles.isPlatform(each); each = each.getParent()) {
      if (!each.getClass().getName().startsWith("jdk.internal.loader.")) {
        transaction.beforeEffect("java.lang.Class#forName");
      }
    }
    Class<?> type = Class.forName(name, false, loader);
    if (initialise) {
      Initialisers.initialise(type);
    }
    return type;
  }

  /**
   * Opening a member stays, since a cache may hold it by the time of an undo. Closing one is an
   * effect, since another transaction may be about to use it.
   */
  public static boolean setAccessible0(
      AccessibleObject member, boolean open, Transaction transaction) {
    if (!open && Memory.getBits(member, ACCESSIBLE, Memory.BYTE) != 0) {
      transaction.beforeEffect("java.lang.reflect.AccessibleObject#setAccessible");
    }
    Memory.putBits(member, ACCESSIBLE, Memory.BYTE, open ? 1 : 0);
    return open;
  }
}
