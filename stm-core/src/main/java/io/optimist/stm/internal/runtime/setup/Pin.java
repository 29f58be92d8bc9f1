package io.optimist.stm.internal.runtime.setup;

/** How tests and benchmarks overrule the choice of a phase. */
public enum Pin {
  NONE,
  /** Every transaction tries the fast engine, from its method's first call. */
  FAST,
  TRACKED,
  /** As {@link #FAST} for a few transactions, then as {@link #TRACKED}, and so on. */
  SWITCHING
}
