package io.optimist.stm.internal.checker.heap;

/** How a reference shows its object. Views and iterators stand for the collection behind them. */
public enum View {
  SELF,
  KEYS,
  VALUES,
  ENTRIES,
  ENTRY,
  /** As the source of a stream whose elements are by now other ones. */
  SOURCE
}
