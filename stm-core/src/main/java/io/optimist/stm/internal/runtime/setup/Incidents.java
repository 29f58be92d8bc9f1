package io.optimist.stm.internal.runtime.setup;

import io.optimist.stm.spi.AbortCause;
import org.jspecify.annotations.Nullable;

/**
 * Announces aborts and irrevocable switches. They are off the path of a plain commit, so besides
 * the {@link Observer} they can afford a listener that arrives while the program runs.
 */
public final class Incidents {
  private static volatile @Nullable Listener listener;

  private Incidents() {}

  /** Is called on the transaction's thread, and must not throw. */
  public interface Listener {
    void aborted(AbortCause cause);

    void wentIrrevocable(String call);
  }

  public static void listen(Listener newListener) {
    listener = newListener;
  }

  public static void aborted(AtomicMethod method, AbortCause cause) {
    if (Setup.OBSERVED) {
      Setup.OBSERVER.aborted(method, cause);
    }
    Listener current = listener;
    if (current != null) {
      current.aborted(cause);
    }
  }

  public static void wentIrrevocable(@Nullable AtomicMethod method, String call) {
    if (Setup.OBSERVED && method != null) {
      Setup.OBSERVER.wentIrrevocable(method, call);
    }
    Listener current = listener;
    if (current != null) {
      current.wentIrrevocable(call);
    }
  }
}
