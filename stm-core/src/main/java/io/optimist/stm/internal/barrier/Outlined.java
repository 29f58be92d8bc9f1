package io.optimist.stm.internal.barrier;

import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.entry.Current;

/** What an instruction needs once it has been moved out of a twin that was too large. */
public final class Outlined {
  private Outlined() {}

  /** A twin's thread has none only if its attempt has made way for a class initialiser. */
  public static Transaction transaction() {
    Transaction running = Current.transaction();
    if (running == null) {
      throw Signal.INSTANCE;
    }
    return running;
  }
}
