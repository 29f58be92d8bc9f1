package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.barrier.Instances;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.word.Shape;
import org.jspecify.annotations.Nullable;

/** What a twin does before {@code monitorenter}. */
public final class Monitors {
  private Monitors() {}

  /** Taking the monitor of a shared object is an effect, since code outside relies on it. */
  public static void beforeLocking(@Nullable Object monitor, Transaction transaction) {
    if (monitor != null && (monitor instanceof Class<?> || !isFresh(monitor, transaction))) {
      transaction.beforeEffect("synchronized on a shared object");
    }
  }

  private static boolean isFresh(Object monitor, Transaction transaction) {
    boolean hasWord = (ClassInfo.of(monitor.getClass()).layout() & Instances.HAS_WORD) != 0;
    return transaction.fresh.isFresh(monitor, hasWord ? Shape.EMBEDDED : Shape.HASHED);
  }
}
