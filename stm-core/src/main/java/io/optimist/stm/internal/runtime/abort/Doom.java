package io.optimist.stm.internal.runtime.abort;

/** Why an attempt must run again. */
public enum Doom {
  /** It has long kept another transaction from running alone. */
  MAKES_WAY,
  /** It lost a conflict. */
  CONFLICT,
  /** It called {@code Stm.retry}. */
  RETRY,
  /** It has to run alone, and could not switch in mid-flight. */
  NEEDS_SERIAL_MODE,
  /** A search, or a method taken to only search, turned out to do more. */
  NEEDS_STRICTNESS,
  /** It has run to its end, and {@code stm.rerun} asks for it to be undone once. */
  RERUN,
  /** It was suspended for an initialiser, and stood in the way of another transaction. */
  DISPLACED
}
