package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.barrier.Elements;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.attempt.Transaction;

/** The JDK's unchecked access to arrays. */
public final class RawArrays {
  private RawArrays() {}

  /**
   * Returns where two arrays of one type first differ in their bits, or else -1. It leaves no tail
   * to the caller, since those for {@code long} and {@code double} have no loop for one.
   */
  public static int vectorizedMismatch(
      Object first,
      long firstOffset,
      Object second,
      long secondOffset,
      int length,
      int sizeShift,
      Transaction transaction) {
    int kind = Copies.kindOfElements(first);
    int firstStart = Memory.elementIndex(kind, firstOffset);
    int secondStart = Memory.elementIndex(kind, secondOffset);
    for (int i = 0; i < length; i++) {
      if (Elements.readBits(first, firstStart + i, kind, transaction)
          != Elements.readBits(second, secondStart + i, kind, transaction)) {
        return i;
      }
    }
    return -1;
  }

  public static Object allocateUninitializedArray(
      Object unsafe, Class<?> component, int length, Transaction transaction) {
    return Copies.newArray(component, length, transaction);
  }
}
