package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.barrier.Elements;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.word.Shape;

/** The JDK's unchecked access to arrays. The first parameter of most is its {@code Unsafe}. */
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

  public static void putByte(
      Object unsafe, Object array, long offset, byte value, Transaction transaction) {
    put(array, offset, Memory.BYTE, value, transaction);
  }

  public static void putChar(
      Object unsafe, Object array, long offset, char value, Transaction transaction) {
    put(array, offset, Memory.CHAR, value, transaction);
  }

  public static void putCharUnaligned(
      Object unsafe, Object array, long offset, char value, Transaction transaction) {
    put(array, offset, Memory.CHAR, value, transaction);
  }

  private static void put(Object array, long offset, int kind, long bits, Transaction transaction) {
    if (array instanceof byte[] || array instanceof char[]) {
      for (int each = 0; each < 1 << Memory.sizeShift(kind); each++) {
        transaction.prepareWrite(array, offset + each, Memory.BYTE | Shape.ELEMENT);
      }
    } else {
      transaction.beforeEffect("a raw write to memory");
    }
    Memory.putBits(array, offset, kind, bits);
  }
}
