package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.barrier.Elements;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.entry.Initialisers;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** The look-ups of enum constants, which are harmless once the enum's initialiser has run. */
public final class Enums {
  private static final MethodHandle SHARED_CONSTANTS =
      Originals.find(Class.class, "getEnumConstantsShared", Object[].class);

  private Enums() {}

  @Hidden
  public static <T extends Enum<T>> T valueOf(Class<T> type, String name, Transaction transaction)
      throws Throwable {
    initialize(type);
    return Enum.valueOf(type, name);
  }

  @Hidden
  public static Object @Nullable [] getEnumConstants(Class<?> type, Transaction transaction)
      throws Throwable {
    initialize(type);
    Object[] constants = type.getEnumConstants();
    if (constants != null) {
      Elements.born(constants, constants.length, transaction);
    }
    return constants;
  }

  @Hidden
  public static Object @Nullable [] getEnumConstantsShared(Class<?> type, Transaction transaction)
      throws Throwable {
    initialize(type);
    return (Object[]) SHARED_CONSTANTS.invokeExact(type);
  }

  @Hidden
  @SuppressWarnings("UnusedVariable") // An initialiser may concern the running attempt.
  private static void initialize(Class<?> type) throws Throwable {
    if (type.isEnum()) {
      Initialisers.initialise(type);
    }
  }
}
