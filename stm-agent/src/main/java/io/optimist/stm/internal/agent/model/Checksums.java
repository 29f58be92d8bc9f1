package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.util.zip.Adler32;
import java.util.zip.CRC32;

/** The native methods that sum a range of bytes. They are given a copy made by tracked reads. */
public final class Checksums {
  private static final MethodHandle CRC = find(CRC32.class, "updateBytes0");
  private static final MethodHandle ADLER = find(Adler32.class, "updateBytes");

  private Checksums() {}

  public static int updateBytes0(
      int sum, byte[] bytes, int from, int length, Transaction transaction) throws Throwable {
    return (int) CRC.invokeExact(sum, copy(bytes, from, length, transaction), 0, length);
  }

  public static int updateBytes(
      int sum, byte[] bytes, int from, int length, Transaction transaction) throws Throwable {
    return (int) ADLER.invokeExact(sum, copy(bytes, from, length, transaction), 0, length);
  }

  private static byte[] copy(byte[] bytes, int from, int length, Transaction transaction) {
    byte[] copy = (byte[]) Copies.newArray(byte.class, length, transaction);
    Copies.arraycopy(bytes, from, copy, 0, length, transaction);
    return copy;
  }

  private static MethodHandle find(Class<?> owner, String name) {
    return Originals.findStatic(
        owner, name, int.class, int.class, byte[].class, int.class, int.class);
  }
}
