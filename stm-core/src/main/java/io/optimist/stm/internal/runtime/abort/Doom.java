package io.optimist.stm.internal.runtime.abort;

/** Why an attempt must run again. */
public enum Doom {
  /** It lost a conflict. */
  CONFLICT,
  /** It called {@code Stm.retry}. */
  RETRY,
  /** It has to run alone, and could not switch in mid-flight. */
  NEEDS_SERIAL_MODE,
  /** A search, or a method taken to only search, turned out to do more. */
  NEEDS_STRICTNESS,
  /** It made way for a transaction in a class initialiser. */
  DISPLACED
}
