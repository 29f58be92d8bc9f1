package io.optimist.stm.internal.runtime.abort;

import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.spi.AbortCause;
import org.jspecify.annotations.Nullable;

/** Whether an attempt is doomed, and why. The first reason stands. */
@Contended
public final class Status {
  private @Nullable Doom doom;
  private AbortCause cause = AbortCause.LOCKED;

  public @Nullable Doom doom() {
    return doom;
  }

  /** Returns the cause of a {@link Doom#CONFLICT}. */
  public AbortCause cause() {
    return cause;
  }

  @ForceInline
  public void throwIfDoomed() {
    if (doom != null) {
      throw Signal.INSTANCE;
    }
  }

  /** Records that the attempt must run again, and returns the signal to throw. */
  public Error restart(Doom why) {
    if (doom == null) {
      doom = why;
    }
    return Signal.INSTANCE;
  }

  /** Records that the attempt has lost a conflict, and returns the signal to throw. */
  public Error abort(AbortCause why) {
    if (doom == null) {
      cause = why;
    }
    return restart(Doom.CONFLICT);
  }

  /** Records that the attempt has been rolled back from outside, whatever else had doomed it. */
  public void displace() {
    doom = Doom.DISPLACED;
  }

  @ForceInline
  public void clear() {
    if (doom != null) { // Spares the collector's barrier.
      doom = null;
    }
  }
}
