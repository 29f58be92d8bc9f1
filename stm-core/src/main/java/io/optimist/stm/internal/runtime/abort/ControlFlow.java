package io.optimist.stm.internal.runtime.abort;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Knows the throwables that are a language's jumps, and so end a method as a return would. */
public final class ControlFlow {
  /** Scala's non-local {@code return} and its {@code break}s. The first is a trait before 2.13. */
  private static final Set<String> JUMPS =
      Set.of("scala.util.control.ControlThrowable", "scala.util.boundary$Break");

  private ControlFlow() {}

  public static boolean isJump(@Nullable Throwable thrown) {
    return thrown != null && !(thrown instanceof VirtualMachineError) && isJump(thrown.getClass());
  }

  private static boolean isJump(@Nullable Class<?> type) {
    if (type == null || type.getClassLoader() == null) {
      return false;
    }
    for (Class<?> face : type.getInterfaces()) {
      if (isJump(face)) {
        return true;
      }
    }
    return JUMPS.contains(type.getName()) || isJump(type.getSuperclass());
  }
}
