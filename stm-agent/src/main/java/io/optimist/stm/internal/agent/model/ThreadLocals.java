package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.runtime.Transaction;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** No other thread sees a thread-local variable, so a change needs an undo and no lock. */
public final class ThreadLocals {
  private static final MethodHandle GET = Originals.find(ThreadLocal.class, "get", Object.class);
  private static final MethodHandle SET =
      Originals.find(ThreadLocal.class, "set", void.class, Object.class);
  private static final MethodHandle REMOVE =
      Originals.find(ThreadLocal.class, "remove", void.class);
  private static final Class<?> MAP =
      Members.load(ThreadLocal.class, "java/lang/ThreadLocal$ThreadLocalMap");
  private static final MethodHandle GET_MAP =
      Originals.findVirtual(ThreadLocal.class, "getMap", MAP, Thread.class);
  private static final MethodHandle GET_ENTRY =
      Originals.find(
          MAP, "getEntry", Members.load(MAP, MAP.getName() + "$Entry"), ThreadLocal.class);

  private ThreadLocals() {}

  public static void set(ThreadLocal<?> variable, @Nullable Object value, Transaction transaction)
      throws Throwable {
    transaction.onUndo(new Restore(variable));
    SET.invokeExact(variable, value);
  }

  public static void remove(ThreadLocal<?> variable, Transaction transaction) throws Throwable {
    transaction.onUndo(new Restore(variable));
    REMOVE.invokeExact(variable);
  }

  private static final class Restore implements Runnable {
    private final ThreadLocal<?> variable;
    private final boolean present;
    private final @Nullable Object value;

    Restore(ThreadLocal<?> variable) throws Throwable {
      this.variable = variable;
      Object map = GET_MAP.invoke(variable, Thread.currentThread());
      present = map != null && GET_ENTRY.invoke(map, variable) != null;
      value = present ? (Object) GET.invokeExact(variable) : null;
    }

    @Override
    public void run() {
      try {
        if (present) {
          SET.invokeExact(variable, value);
        } else {
          REMOVE.invokeExact(variable);
        }
      } catch (RuntimeException | Error e) {
        throw e;
      } catch (Throwable impossible) {
        throw new AssertionError(impossible);
      }
    }
  }
}
