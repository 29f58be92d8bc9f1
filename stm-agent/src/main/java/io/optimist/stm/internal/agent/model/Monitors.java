package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import org.jspecify.annotations.Nullable;

/** What a twin does before {@code monitorenter} and {@code monitorexit}. */
public final class Monitors {
  private Monitors() {}

  /** Taking the monitor of a shared object is an effect, since code outside relies on it. */
  public static void beforeLocking(@Nullable Object monitor, Transaction transaction) {
    if (monitor != null
        && (monitor instanceof Class<?> || !OwnObjects.includes(monitor, transaction))) {
      transaction.beforeEffect("synchronized on a shared object");
      transaction.scopes.acquired(monitor);
    }
  }

  @ForceInline
  public static void beforeUnlocking(Object monitor, Transaction transaction) {
    transaction.scopes.releasing(monitor);
  }
}
