package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.Blocks;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.entry.Initialisers;
import io.optimist.stm.internal.runtime.word.Shape;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** No other thread sees a thread-local variable, so a change needs an undo and no lock. */
public final class ThreadLocals {
  static final MethodHandle GET = Originals.find(ThreadLocal.class, "get", Object.class);
  private static final MethodHandle SET =
      Originals.find(ThreadLocal.class, "set", void.class, Object.class);
  private static final MethodHandle REMOVE =
      Originals.find(ThreadLocal.class, "remove", void.class);
  private static final Class<?> MAP =
      Members.load(ThreadLocal.class, "java/lang/ThreadLocal$ThreadLocalMap");
  private static final MethodHandle GET_MAP =
      Originals.findVirtual(ThreadLocal.class, "getMap", MAP, Thread.class)
          .asType(MethodType.methodType(Object.class, ThreadLocal.class, Thread.class));
  private static final MethodHandle GET_ENTRY =
      Originals.find(
              MAP, "getEntry", Members.load(MAP, MAP.getName() + "$Entry"), ThreadLocal.class)
          .asType(MethodType.methodType(Object.class, Object.class, ThreadLocal.class));
  private static final MethodHandle INITIAL_VALUE =
      Originals.findVirtual(ThreadLocal.class, "initialValue", Object.class);

  private ThreadLocals() {}

  /**
   * An initial value is computed once, outside the attempt. But if the attempt has made the
   * variable or removed its value, the next attempt will need a new one, so it goes with this
   * attempt.
   */
  @Hidden
  @SuppressWarnings("NullAway") // It does not see that the block of another module may return null.
  public static @Nullable Object get(ThreadLocal<?> variable, Transaction transaction)
      throws Throwable {
    transaction.logs.noteUnversionedUse();
    if (isPresent(variable)) {
      return (Object) GET.invokeExact(variable);
    }
    if (!transaction.fresh.isFresh(variable, Shape.HASHED)
        && !transaction.logs.undo.hasAction(new Restore(variable))) {
      return Initialisers.run(variable, new Get(variable));
    }
    Object value = Blocks.get(new InitialValue(variable));
    set(variable, value, transaction);
    return value;
  }

  public static void set(ThreadLocal<?> variable, @Nullable Object value, Transaction transaction)
      throws Throwable {
    transaction.onUndo(new Restore(variable));
    SET.invokeExact(variable, value);
  }

  public static void remove(ThreadLocal<?> variable, Transaction transaction) throws Throwable {
    transaction.onUndo(new Restore(variable));
    REMOVE.invokeExact(variable);
  }

  static boolean isPresent(ThreadLocal<?> variable) throws Throwable {
    Object map = (Object) GET_MAP.invokeExact(variable, Thread.currentThread());
    return map != null && (Object) GET_ENTRY.invokeExact(map, variable) != null;
  }

  private record Get(ThreadLocal<?> variable) implements Initialisers.Task {
    @Override
    @Hidden
    public @Nullable Object run() throws Throwable {
      return (Object) GET.invokeExact(variable);
    }
  }

  /** This is twinned, and the handle leads on to the twin of the variable's method. */
  private record InitialValue(ThreadLocal<?> variable) implements Supplier<@Nullable Object> {
    @Override
    @Hidden
    public @Nullable Object get() {
      try {
        return (Object) INITIAL_VALUE.invokeExact(variable);
      } catch (Throwable thrown) {
        InitialValue.<RuntimeException>raise(thrown);
        return null;
      }
    }

    @SuppressWarnings("unchecked") // It passes on as it is.
    private static <T extends Throwable> void raise(Throwable thrown) throws T {
      throw (T) thrown;
    }
  }

  /** Those of one variable are equal. */
  private static final class Restore implements Runnable {
    private final ThreadLocal<?> variable;
    private final boolean present;
    private final @Nullable Object value;

    Restore(ThreadLocal<?> variable) throws Throwable {
      this.variable = variable;
      present = isPresent(variable);
      value = present ? (Object) GET.invokeExact(variable) : null;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A subclass's equals is the user's code.
    public boolean equals(@Nullable Object other) {
      return other instanceof Restore restore && restore.variable == variable;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(variable);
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
