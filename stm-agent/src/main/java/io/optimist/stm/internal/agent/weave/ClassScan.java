package io.optimist.stm.internal.agent.weave;

import io.optimist.stm.internal.runtime.word.Words;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.objectweb.asm.Opcodes;

/**
 * A quick look at a class file's constant pool and fields, and the one change that most application
 * classes get. It runs for every class that is loaded, so it builds nothing that it does not need.
 */
final class ClassScan {
  private static final int UTF8 = 1;
  static final int DYNAMIC = 17;
  private static final int CHAINS = 64;

  /** By tag: the size of a constant. Text, whose size varies, has 0. */
  private static final byte[] SIZES = {
    0, 0, 0, 5, 5, 9, 9, 3, 3, 5, 5, 5, 5, 0, 0, 4, 3, 5, 5, 3, 3
  };

  private static final int WORD_ACCESS =
      Opcodes.ACC_PRIVATE | Opcodes.ACC_TRANSIENT | Opcodes.ACC_SYNTHETIC;
  private static final byte[] WORD_NAME = Words.FIELD.getBytes(StandardCharsets.UTF_8);

  private final byte[] bytes;

  /** Where each constant starts; 0 for the unused half of a long or a double. */
  private final int[] constants;

  /**
   * The texts, in chains by their length, so that looking for one visits few: the index of each
   * chain's first constant, and of each constant's successor.
   */
  private final char[] firstText = new char[CHAINS];

  private final char[] nextText;

  private final int header;
  private final int fieldCountAt;
  private boolean hasDynamicConstant;

  ClassScan(byte[] bytes) {
    this.bytes = bytes;
    constants = new int[unsigned(8)];
    nextText = new char[constants.length];
    int at = 10;
    for (int index = 1; index < constants.length; index++) {
      constants[index] = at;
      int tag = bytes[at];
      if (tag == UTF8) {
        int length = ((bytes[at + 1] & 0xFF) << 8) | (bytes[at + 2] & 0xFF);
        nextText[index] = firstText[length % CHAINS];
        firstText[length % CHAINS] = (char) index;
        at += 3 + length;
      } else {
        hasDynamicConstant |= tag == DYNAMIC;
        index += SIZES[tag] == 9 ? 1 : 0;
        at += SIZES[tag];
      }
    }
    header = at;
    fieldCountAt = header + 8 + 2 * unsigned(header + 6);
  }

  /** Returns whether the constant pool holds exactly this text, which is not empty. */
  boolean mentions(byte[] text) {
    for (int index = firstText[text.length % CHAINS]; index != 0; index = nextText[index]) {
      int at = constants[index];
      if (bytes[at + 3] == text[0]
          && unsigned(at + 1) == text.length
          && Arrays.equals(bytes, at + 3, at + 3 + text.length, text, 0, text.length)) {
        return true;
      }
    }
    return false;
  }

  boolean hasDynamicConstant() {
    return hasDynamicConstant;
  }

  String className() {
    return classAt(header + 2);
  }

  String superName() {
    return unsigned(header + 4) == 0 ? "java/lang/Object" : classAt(header + 4);
  }

  boolean hasMutableInstanceField() {
    int at = fieldCountAt + 2;
    for (int fields = unsigned(fieldCountAt); fields > 0; fields--) {
      if ((unsigned(at) & (Opcodes.ACC_STATIC | Opcodes.ACC_FINAL)) == 0) {
        return true;
      }
      int attributes = unsigned(at + 6);
      for (at += 8; attributes > 0; attributes--) {
        at += 6 + (unsigned(at + 2) << 16 | unsigned(at + 4));
      }
    }
    return false;
  }

  boolean hasRoomForWord() {
    return constants.length < 0xFFF0 && unsigned(fieldCountAt) < 0xFFFF && !mentions(WORD_NAME);
  }

  /** Returns the class file with a version word as its first field. */
  byte[] withWord() {
    int nameIndex = constants.length;
    int added = 3 + WORD_NAME.length + 4;
    byte[] result = new byte[bytes.length + added + 8];
    System.arraycopy(bytes, 0, result, 0, header);
    put(result, 8, nameIndex + 2);
    result[header] = UTF8;
    put(result, header + 1, WORD_NAME.length);
    System.arraycopy(WORD_NAME, 0, result, header + 3, WORD_NAME.length);
    result[header + added - 4] = UTF8;
    put(result, header + added - 3, 1);
    result[header + added - 1] = 'J';
    System.arraycopy(bytes, header, result, header + added, fieldCountAt - header);
    int at = fieldCountAt + added;
    put(result, at, unsigned(fieldCountAt) + 1);
    put(result, at + 2, WORD_ACCESS);
    put(result, at + 4, nameIndex);
    put(result, at + 6, nameIndex + 1);
    System.arraycopy(bytes, fieldCountAt + 2, result, at + 10, bytes.length - fieldCountAt - 2);
    return result;
  }

  private String classAt(int referenceAt) {
    int at = constants[unsigned(constants[unsigned(referenceAt)] + 1)];
    return new String(bytes, at + 3, unsigned(at + 1), StandardCharsets.UTF_8);
  }

  private int unsigned(int at) {
    return ((bytes[at] & 0xFF) << 8) | (bytes[at + 1] & 0xFF);
  }

  private static void put(byte[] target, int at, int value) {
    target[at] = (byte) (value >> 8);
    target[at + 1] = (byte) value;
  }
}
