package io.optimist.stm.internal.agent.model;

import java.util.BitSet;

/**
 * Converts between bit sets and bytes without the JDK's detour through buffers. These are twinned.
 */
public final class BitSets {
  private BitSets() {}

  public static BitSet valueOf(byte[] bytes) {
    long[] words = new long[(int) ((bytes.length + 7L) / Long.BYTES)];
    for (int i = 0; i < bytes.length; i++) {
      words[i / Long.BYTES] |= (bytes[i] & 0xFFL) << (i % Long.BYTES * Byte.SIZE);
    }
    return BitSet.valueOf(words);
  }

  public static byte[] toByteArray(BitSet bits) {
    BitSet plain = new BitSet(); // The original calls nothing that a subclass could override.
    plain.or(bits);
    long[] words = plain.toLongArray();
    byte[] bytes = new byte[(int) ((Integer.toUnsignedLong(plain.length()) + 7) / Byte.SIZE)];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (words[i / Long.BYTES] >>> (i % Long.BYTES * Byte.SIZE));
    }
    return bytes;
  }
}
