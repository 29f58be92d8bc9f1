package io.optimist.stm.internal.barrier;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.admission.SequenceLock;
import io.optimist.stm.internal.runtime.fast.FastChecks;
import io.optimist.stm.internal.runtime.fast.FastUndoLog;
import io.optimist.stm.internal.runtime.word.Shape;
import org.jspecify.annotations.Nullable;

/** What a light twin has in place of the array instructions that need more than a cast. */
public final class LightElements {
  /** A doomed reader may make an array of this length, and nobody will notice. */
  private static final int SHORT = 1 << 12;

  private LightElements() {}

  /**
   * Saves an element that is about to be assigned. The caller has checked its bounds by loading it.
   */
  @ForceInline
  public static void save(Object array, int index, long old, int kind, long token) {
    if (needsSaving(array, token)) {
      LightFields.save(
          array,
          old,
          FastUndoLog.place(Memory.elementOffset(kind, index), kind | Shape.ELEMENT),
          token);
    }
  }

  @ForceInline
  public static void save(Object array, int index, @Nullable Object old, long token) {
    if (needsSaving(array, token)) {
      LightFields.save(
          array,
          old,
          FastUndoLog.place(Memory.referenceOffset(index), Shape.REFERENCE_ELEMENT),
          token);
    }
  }

  /** Throws unless the attempt has the lock. */
  @ForceInline
  public static boolean needsSaving(Object array, long token) {
    FastChecks.requireLock(token);
    return !FastUndoLog.INSTANCE.isSaved(array);
  }

  /** Called as a fresh array is stored in a field, from where no twin can tell that it is fresh. */
  @ForceInline
  public static void escapes(@Nullable Object array, long token) {
    if (SequenceLock.isHeld(token)) {
      FastUndoLog.INSTANCE.noteSaved(array);
    }
  }

  /** This and the next are for an array that may be one of booleans or of bytes. */
  @ForceInline
  public static int loadByte(Object array, int index) {
    return array instanceof byte[] bytes ? bytes[index] : ((boolean[]) array)[index] ? 1 : 0;
  }

  @ForceInline
  public static void storeByte(Object array, int index, int value) {
    if (array instanceof byte[] bytes) {
      bytes[index] = (byte) value;
    } else {
      ((boolean[]) array)[index] = (value & 1) != 0;
    }
  }

  /** Returns the length, having made sure that a great one comes from consistent reads. */
  @ForceInline
  public static int checkLength(int length, long token) {
    if (length > SHORT) {
      FastChecks.validate(token);
    }
    return length;
  }
}
