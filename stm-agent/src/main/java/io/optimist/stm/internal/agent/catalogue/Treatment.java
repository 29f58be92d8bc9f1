package io.optimist.stm.internal.agent.catalogue;

/** How a method runs inside a transaction. */
public enum Treatment {
  /** As its twin. */
  TRACKED,
  /** As its twin, in a call that is undone whole or stays whole. */
  LIBRARY,
  /** As it is: it touches no state that a transaction could change, and has no lasting effect. */
  HARMLESS,
  /** For a class of immutable objects: harmless if its arguments are, and otherwise tracked. */
  VALUE,
  /** Harmless on an object that the transaction made, and opaque on any other. */
  HARMLESS_IF_NEW,
  /** Tracked on an object that the transaction made, and opaque on any other. */
  TRACKED_IF_NEW,
  /** Tracked on an object that no other thread can have reached, and opaque on any other. */
  TRACKED_IF_PRIVATE,
  /** Tracked on an object that may hold revocable writes, and harmless on any other. */
  HARMLESS_IF_SHARED,
  /** Harmless on an iterator over a shared object, if no undo can reach it, and else tracked. */
  HARMLESS_IF_LOCAL,
  /** Tracked on a heap buffer, and opaque on a direct one. */
  TRACKED_ON_HEAP,
  /** As it is, with barriers for the memory at the holder and offset that it is given. */
  RAW,
  /** As a stand-in. */
  MODEL,
  /**
   * Tracked on an object that the transaction made or of a user's class, and else as a stand-in.
   */
  MODEL_IF_SHARED,
  /** As it is, once the transaction has gone irrevocable. */
  OPAQUE
}
