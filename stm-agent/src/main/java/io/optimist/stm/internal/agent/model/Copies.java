package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.barrier.Elements;
import io.optimist.stm.internal.barrier.Instances;
import io.optimist.stm.internal.barrier.Ranges;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.word.Shape;
import io.optimist.stm.internal.runtime.word.Words;
import io.optimist.stm.spi.AbortCause;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/** The native methods that make or copy arrays and objects. */
public final class Copies {
  /** How often a bulk copy starts over because its source was newer than the snapshot. */
  private static final int MOST_TRIES = 8;

  private Copies() {}

  @Hidden
  public static Object newArray(Class<?> component, int length, Transaction transaction) {
    Object array = Array.newInstance(component, length);
    Elements.born(array, length, transaction);
    return array;
  }

  @Hidden
  public static Object multiNewArray(Class<?> component, int[] lengths, Transaction transaction) {
    Object array = Array.newInstance(component, (int[]) cloneArray(lengths, transaction));
    Elements.bornNested(array, lengths.length, transaction);
    return array;
  }

  @Hidden
  public static Object clone(Object original, Transaction transaction) throws Throwable {
    if (original.getClass().isArray()) {
      return cloneArray(original, transaction);
    }
    int layout = ClassInfo.of(original.getClass()).layout();
    for (int tries = 0; tries < MOST_TRIES || transaction.onlySearches(); tries++) {
      Object copy = (Object) Native.CLONE.invokeExact(original);
      if (confirmFields(original, layout, transaction)) {
        return Instances.born(copy, layout, transaction); // This also replaces the copied word.
      }
    }
    throw transaction.abort(AbortCause.STALE_READ);
  }

  @Hidden
  public static void arraycopy(
      Object source, int from, Object target, int to, int length, Transaction transaction) {
    System.arraycopy(source, 0, target, 0, 0); // Checks for null and the types.
    if ((from | to | length) < 0
        || length > Elements.length(source) - from
        || length > Elements.length(target) - to) {
      System.arraycopy(source, from, target, to, length); // Throws, and copies nothing.
    }
    int kind = kindOfElements(source);
    // A copy into a private array can be made at once, and again if it has to be, unless the
    // store check could trip over a value that was never committed.
    boolean needsNoStoreCheck =
        source.getClass() == target.getClass() || target.getClass() == Object[].class;
    boolean repeatable =
        needsNoStoreCheck && transaction.fresh.isFreeToWrite(target, Shape.ELEMENT);
    for (int tries = 0; repeatable && tries < MOST_TRIES; tries++) {
      System.arraycopy(source, from, target, to, length);
      if (confirmElements(source, from, length, kind, transaction)) {
        return;
      }
    }
    if (Ranges.ARE_ALLOWED
        && needsNoStoreCheck
        && Ranges.read(source, from, length, kind, transaction)
        && Ranges.write(target, to, length, kind, transaction)) {
      System.arraycopy(source, from, target, to, length);
      Ranges.endRead(source, from, length, kind, transaction);
      return;
    }
    boolean backwards = source == target && from < to;
    for (int step = 0; step < length; step++) {
      int i = backwards ? length - 1 - step : step;
      if (kind == Memory.REFERENCE) {
        Object value = Elements.readReference(source, from + i, transaction);
        requireStorable(value, source, target);
        Elements.writeReference(target, to + i, value, transaction);
      } else {
        long bits = Elements.readBits(source, from + i, kind, transaction);
        Elements.writeBits(target, to + i, bits, kind, transaction);
      }
    }
  }

  /** Has the JVM refuse a misfit in the words that it uses for a copy. */
  @Hidden
  private static void requireStorable(@Nullable Object value, Object source, Object target) {
    Class<?> wanted = target.getClass().getComponentType();
    if (value != null && !wanted.isInstance(value)) {
      Object[] misfit = (Object[]) Array.newInstance(source.getClass().getComponentType(), 1);
      misfit[0] = value;
      System.arraycopy(misfit, 0, Array.newInstance(wanted, 1), 0, 1);
    }
  }

  /** Returns a copy of an array for untracked code to read. */
  public static @Nullable Object ofArgument(@Nullable Object array, Transaction transaction) {
    return array == null ? null : cloneArray(array, transaction);
  }

  static Object cloneArray(Object original, Transaction transaction) {
    int length = Elements.length(original);
    Object copy = newArray(original.getClass().getComponentType(), length, transaction);
    arraycopy(original, 0, copy, 0, length, transaction);
    return copy;
  }

  private static boolean confirmFields(Object original, int layout, Transaction transaction) {
    return ((layout & Instances.HAS_WORD) == 0
            || transaction.validator.confirm(original, 0, Shape.EMBEDDED))
        && ((layout & Instances.IS_HASHED) == 0
            || (transaction.validator.confirm(original, 0, Shape.HASHED | Memory.REFERENCE)
                && transaction.validator.confirm(original, 0, Shape.HASHED | Memory.LONG)));
  }

  private static boolean confirmElements(
      Object array, int from, int length, int kind, Transaction transaction) {
    if (length == 0 || transaction.fresh.isFresh(array, Shape.ELEMENT)) {
      return true;
    }
    long first = Memory.elementOffset(kind, from) >> Words.STRIPE_SHIFT;
    long last = Memory.elementOffset(kind, from + length - 1) >> Words.STRIPE_SHIFT;
    for (long stripe = first; stripe <= last; stripe++) {
      if (!transaction.validator.confirm(
          array, stripe << Words.STRIPE_SHIFT, kind | Shape.ELEMENT)) {
        return false;
      }
    }
    return true;
  }

  static int kindOfElements(Object array) {
    if (array instanceof Object[]) {
      return Memory.REFERENCE;
    }
    return array instanceof byte[]
        ? Memory.BYTE
        : FieldInfo.kindOf(array.getClass().getComponentType().descriptorString());
  }

  /** Found on first use. */
  static final class Native {
    static final MethodHandle CLONE = Originals.find(Object.class, "clone", Object.class);
  }
}
