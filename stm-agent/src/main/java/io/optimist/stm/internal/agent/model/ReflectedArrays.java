package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.barrier.Elements;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.word.Shape;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/**
 * The element accessors of {@link Array}. Each leaves the checks and the widening to the real one.
 */
public final class ReflectedArrays {
  private ReflectedArrays() {}

  @Hidden
  public static @Nullable Object get(Object array, int index, Transaction transaction) {
    if (!has(array, index)) {
      return Array.get(array, index);
    }
    return array instanceof Object[]
        ? Elements.readReference(array, index, transaction)
        : Array.get(copyOfElement(array, index, transaction), 0);
  }

  @Hidden
  public static boolean getBoolean(Object array, int index, Transaction transaction) {
    return has(array, index)
        ? Array.getBoolean(copyOfElement(array, index, transaction), 0)
        : Array.getBoolean(array, index);
  }

  @Hidden
  public static byte getByte(Object array, int index, Transaction transaction) {
    return has(array, index)
        ? Array.getByte(copyOfElement(array, index, transaction), 0)
        : Array.getByte(array, index);
  }

  @Hidden
  public static char getChar(Object array, int index, Transaction transaction) {
    return has(array, index)
        ? Array.getChar(copyOfElement(array, index, transaction), 0)
        : Array.getChar(array, index);
  }

  @Hidden
  public static short getShort(Object array, int index, Transaction transaction) {
    return has(array, index)
        ? Array.getShort(copyOfElement(array, index, transaction), 0)
        : Array.getShort(array, index);
  }

  @Hidden
  public static int getInt(Object array, int index, Transaction transaction) {
    return has(array, index)
        ? Array.getInt(copyOfElement(array, index, transaction), 0)
        : Array.getInt(array, index);
  }

  @Hidden
  public static long getLong(Object array, int index, Transaction transaction) {
    return has(array, index)
        ? Array.getLong(copyOfElement(array, index, transaction), 0)
        : Array.getLong(array, index);
  }

  @Hidden
  public static float getFloat(Object array, int index, Transaction transaction) {
    return has(array, index)
        ? Array.getFloat(copyOfElement(array, index, transaction), 0)
        : Array.getFloat(array, index);
  }

  @Hidden
  public static double getDouble(Object array, int index, Transaction transaction) {
    return has(array, index)
        ? Array.getDouble(copyOfElement(array, index, transaction), 0)
        : Array.getDouble(array, index);
  }

  @Hidden
  public static void set(Object array, int index, @Nullable Object value, Transaction transaction) {
    Array.set(prepared(array, index, transaction), index, value);
  }

  @Hidden
  public static void setBoolean(Object array, int index, boolean value, Transaction transaction) {
    Array.setBoolean(prepared(array, index, transaction), index, value);
  }

  @Hidden
  public static void setByte(Object array, int index, byte value, Transaction transaction) {
    Array.setByte(prepared(array, index, transaction), index, value);
  }

  @Hidden
  public static void setChar(Object array, int index, char value, Transaction transaction) {
    Array.setChar(prepared(array, index, transaction), index, value);
  }

  @Hidden
  public static void setShort(Object array, int index, short value, Transaction transaction) {
    Array.setShort(prepared(array, index, transaction), index, value);
  }

  @Hidden
  public static void setInt(Object array, int index, int value, Transaction transaction) {
    Array.setInt(prepared(array, index, transaction), index, value);
  }

  @Hidden
  public static void setLong(Object array, int index, long value, Transaction transaction) {
    Array.setLong(prepared(array, index, transaction), index, value);
  }

  @Hidden
  public static void setFloat(Object array, int index, float value, Transaction transaction) {
    Array.setFloat(prepared(array, index, transaction), index, value);
  }

  @Hidden
  public static void setDouble(Object array, int index, double value, Transaction transaction) {
    Array.setDouble(prepared(array, index, transaction), index, value);
  }

  /** Where this is false, the real accessor throws. */
  private static boolean has(@Nullable Object array, int index) {
    return array != null
        && array.getClass().isArray()
        && index >= 0
        && index < Array.getLength(array);
  }

  private static Object copyOfElement(Object array, int index, Transaction transaction) {
    Object copy = Copies.newArray(array.getClass().getComponentType(), 1, transaction);
    Copies.arraycopy(array, index, copy, 0, 1, transaction);
    return copy;
  }

  private static Object prepared(Object array, int index, Transaction transaction) {
    if (has(array, index)) {
      int kind = Copies.kindOfElements(array);
      transaction.prepareWrite(array, Memory.elementOffset(kind, index), kind | Shape.ELEMENT);
    }
    return array;
  }
}
