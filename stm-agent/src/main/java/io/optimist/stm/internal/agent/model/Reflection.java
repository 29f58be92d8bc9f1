package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.barrier.Instances;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.entry.Initialisers;
import java.lang.reflect.AccessibleObject;
import org.jspecify.annotations.Nullable;

/** The steps of reflection that are harmless only at times. */
public final class Reflection {
  private static final long ACCESSIBLE = Memory.fieldOffset(AccessibleObject.class, "override");

  private Reflection() {}

  @Hidden
  public static Class<?> forName0(
      String name,
      boolean initialise,
      @Nullable ClassLoader loader,
      @Nullable Class<?> caller,
      Transaction transaction)
      throws Throwable {
    beforeLoading(loader, "java.lang.Class#forName", transaction);
    Class<?> type = Class.forName(name, false, loader);
    if (initialise) {
      Initialisers.initialise(type);
    }
    return type;
  }

  /** Whoever makes an object so goes on to set its fields, the final ones too. */
  @Hidden
  public static Object allocateInstance(
      @Nullable Object unsafe, Class<?> type, Transaction transaction) throws Throwable {
    if (type.isArray() || type.isPrimitive()) {
      return Memory.allocate(type); // Throws.
    }
    Initialisers.initialise(type);
    return Instances.allocate(type, ClassInfo.of(type).layout() | Instances.IS_HASHED, transaction);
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

  /** The JDK's own loaders have no effect that matters. Any other may. */
  private static void beforeLoading(
      @Nullable ClassLoader loader, String call, Transaction transaction) {
    for (ClassLoader each = loader; each != null; each = each.getParent()) {
      if (!each.getClass().getName().startsWith("jdk.internal.loader.")) {
        transaction.beforeEffect(call);
        return;
      }
    }
  }
}
