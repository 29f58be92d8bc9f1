package io.optimist.stm.internal.barrier;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.fast.FastUndoLog;
import io.optimist.stm.internal.runtime.setup.FastPath;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.word.Shape;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/**
 * The barriers for a run of an array's elements. Reads come before writes, and each is ended once
 * the elements have been used. Where one returns false, the caller is to go element by element
 * instead.
 */
public final class Ranges {
  /** An observer, or a policy of the user's, is to hear of each access. */
  public static final boolean ARE_ALLOWED = Setup.FAST_PATH != FastPath.NEVER && !Setup.OBSERVED;

  private Ranges() {}

  @ForceInline
  public static boolean has(@Nullable Object array, int from, int count) {
    return array != null && from >= 0 && count > 0 && count <= Array.getLength(array) - from;
  }

  public static boolean read(Object array, int from, int count, int kind, Transaction transaction) {
    if (!has(array, from, count)) {
      return false;
    }
    if (!transaction.fresh.isFresh(array, Shape.ELEMENT)) {
      transaction.validator.ranges.begin(
          array,
          Memory.elementOffset(kind, from),
          Memory.elementOffset(kind, from + count - 1),
          kind | Shape.ELEMENT);
    }
    return true;
  }

  public static void endRead(Object array, int from, int count, int kind, Transaction transaction) {
    if (!transaction.fresh.isFresh(array, Shape.ELEMENT)) {
      transaction.validator.ranges.end(
          array, Memory.elementOffset(kind, from), Memory.elementOffset(kind, from + count - 1));
    }
  }

  public static boolean write(
      Object array, int from, int count, int kind, Transaction transaction) {
    if (!has(array, from, count)) {
      return false;
    }
    transaction.writes.prepareRange(
        array,
        Memory.elementOffset(kind, from),
        Memory.elementOffset(kind, from + count - 1),
        kind | Shape.ELEMENT);
    return true;
  }

  /** The same, for a light twin. */
  public static boolean write(Object array, int from, int count, int kind, long token) {
    if (!has(array, from, count)) {
      return false;
    }
    if (LightElements.needsSaving(array, token)) {
      FastUndoLog.INSTANCE.addRange(array, kind, from, count);
    }
    return true;
  }
}
