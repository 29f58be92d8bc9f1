package io.optimist.stm.internal.agent.model;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Carries the calling class from a site to the twin of a caller-sensitive method. */
public final class CallerClass {
  private static final ThreadLocal<@Nullable Class<?>> PENDING = new ThreadLocal<>();

  private CallerClass() {}

  public static void set(Class<?> caller) {
    PENDING.set(caller);
  }

  /** Runs first in the twin, before anything that could make another such call. */
  public static Class<?> take() {
    Class<?> caller = Objects.requireNonNull(PENDING.get());
    PENDING.set(null);
    return caller;
  }
}
