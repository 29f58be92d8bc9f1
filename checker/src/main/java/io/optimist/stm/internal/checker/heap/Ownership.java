package io.optimist.stm.internal.checker.heap;

/** Who, beside the code that holds a reference, can reach its object. */
public enum Ownership {
  /** Nobody: the running transaction made it. */
  NEW,
  /** Nobody: this thread made it, and has not published it. */
  OWN,
  /** Nobody any more: it was taken out of shared state. */
  HANDED_OVER,
  /** Anybody, but it has left through a {@code return}, and that is where the fault is reported. */
  ESCAPED,
  /** Anybody. */
  SHARED;

  public boolean isUnpublished() {
    return this == NEW || this == OWN;
  }

  public boolean isShared() {
    return this == ESCAPED || this == SHARED;
  }
}
