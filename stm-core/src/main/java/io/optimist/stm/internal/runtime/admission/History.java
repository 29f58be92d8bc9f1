package io.optimist.stm.internal.runtime.admission;

import io.optimist.stm.internal.runtime.abort.Doom;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import io.optimist.stm.internal.runtime.waiting.Backoff;

/** What a transaction's earlier attempts mean for how its next one is admitted. */
public final class History {
  /** After this many conflicts in a row the next attempt runs alone, and so cannot be lost. */
  private static final int ABORTS_BEFORE_RUNNING_ALONE = 16;

  private boolean alone;
  private boolean strict;
  private int aborts;
  private boolean hasRetried;
  private long firstRetryNanos;

  /** Forgets all earlier attempts. */
  public History reset(AtomicMethod method) {
    alone = method.isIrrevocable();
    strict = method.isStrict();
    aborts = 0;
    hasRetried = false;
    return this;
  }

  public boolean needsToBeAlone() {
    return alone;
  }

  public boolean needsToBeStrict() {
    return strict;
  }

  /** Returns when the first attempt that retried ended. */
  public long firstRetryNanos() {
    return firstRetryNanos;
  }

  /** Adds an attempt that has ended, and backs off if it lost a conflict. */
  public void add(AtomicMethod method, Doom doom, boolean wantedGate) {
    switch (doom) {
      case CONFLICT -> {
        alone = ++aborts >= ABORTS_BEFORE_RUNNING_ALONE || wantedGate;
        if (!alone) {
          Backoff.afterAbort(aborts);
        }
      }
      case RETRY -> {
        aborts = 0;
        alone = false;
        if (!hasRetried) {
          hasRetried = true;
          firstRetryNanos = System.nanoTime();
        }
      }
      case NEEDS_SERIAL_MODE -> alone = true;
      case NEEDS_STRICTNESS -> {
        strict = true;
        method.doesMoreThanSearch();
      }
      case DISPLACED -> {}
    }
  }
}
