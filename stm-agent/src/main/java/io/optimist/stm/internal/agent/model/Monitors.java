package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import org.jspecify.annotations.Nullable;

/** What a twin does around {@code monitorenter}, and before {@code monitorexit}. */
public final class Monitors {
  private Monitors() {}

  /**
   * Writing under the monitor of a shared object is an effect, since code outside relies on it. One
   * that the attempt made needs none, but an earlier effect may have handed it to a thread, whose
   * writes no undo may erase.
   */
  public static void beforeLocking(@Nullable Object monitor, Transaction transaction) {
    if (monitor == null) {
      return;
    }
    if (monitor instanceof Class<?> || !OwnObjects.includes(monitor, transaction)) {
      transaction.monitorEntry.begin(monitor);
    } else if (transaction.serial.isIrrevocable()
        && OwnObjects.isExposedToUndo(monitor, transaction)) {
      transaction.fresh.logWritesToAll(); // An unlogged write would pass for another thread's.
      transaction.scopes.acquired(monitor);
    }
  }

  @ForceInline
  public static void afterLocking(Transaction transaction) {
    transaction.monitorEntry.end();
  }

  /** Called before the program's untracked code, which may take any lock. */
  @ForceInline
  public static void beforeUntrackedCall(Transaction transaction) {
    transaction.scopes.monitors.beforeUntrackedCode(null);
  }

  @ForceInline
  public static void beforeUnlocking(Object monitor, Transaction transaction) {
    transaction.scopes.releasing(monitor);
  }
}
