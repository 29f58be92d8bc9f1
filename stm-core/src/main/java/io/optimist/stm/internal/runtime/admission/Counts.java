package io.optimist.stm.internal.runtime.admission;

import io.optimist.stm.internal.jit.Contended;

/** The counts behind {@code Stm.stats()}. Each descriptor has its own. */
@Contended
public final class Counts {
  public long commits;
  public long aborts;
  public long irrevocable;
  public long relaxed;
}
