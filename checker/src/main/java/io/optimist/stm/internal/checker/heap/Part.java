package io.optimist.stm.internal.checker.heap;

/** The slots that an object has beside its fields. */
public enum Part {
  /** Of an array or a collection, and the values of a map. It also stands for their whole state. */
  ELEMENTS,
  KEYS,
  /** The functions that an object of the JDK keeps to call later, such as a comparator. */
  FUNCTIONS
}
