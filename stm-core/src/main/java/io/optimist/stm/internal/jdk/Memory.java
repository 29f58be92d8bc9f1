package io.optimist.stm.internal.jdk;

import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.jit.Hidden;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * Raw access to fields and array elements. Nothing here checks for null or bounds.
 *
 * <p>A primitive travels as {@code long} bits beside its kind. The kind is a constant at each call
 * site, so the compiler keeps one branch of each switch.
 */
public final class Memory {
  /** The kind of {@code byte} and of {@code boolean}. */
  public static final int BYTE = 0;

  public static final int CHAR = 1;
  public static final int SHORT = 2;
  public static final int INT = 3;
  public static final int FLOAT = 4;
  public static final int LONG = 5;
  public static final int DOUBLE = 6;
  public static final int REFERENCE = 7;

  private static final Unsafe UNSAFE = Unsafe.getUnsafe();

  private static final long NARROW_BASE = arrayBase("INT");
  private static final long WIDE_BASE = arrayBase("LONG");
  private static final long REFERENCE_BASE = arrayBase("OBJECT");
  private static final int REFERENCE_SHIFT =
      Integer.numberOfTrailingZeros(UNSAFE.arrayIndexScale(Object[].class));

  private Memory() {}

  @ForceInline
  public static long getBits(Object holder, long offset, int kind) {
    return switch (kind) {
      case BYTE -> UNSAFE.getByte(holder, offset);
      case CHAR -> UNSAFE.getChar(holder, offset);
      case SHORT -> UNSAFE.getShort(holder, offset);
      case INT -> UNSAFE.getInt(holder, offset);
      case FLOAT -> Float.floatToRawIntBits(UNSAFE.getFloat(holder, offset));
      case LONG -> UNSAFE.getLong(holder, offset);
      default -> Double.doubleToRawLongBits(UNSAFE.getDouble(holder, offset));
    };
  }

  /** On ARM no fence after a plain load orders it behind this thread's earlier volatile stores. */
  @ForceInline
  public static long getBitsVolatile(Object holder, long offset, int kind) {
    return switch (kind) {
      case BYTE -> UNSAFE.getByteVolatile(holder, offset);
      case CHAR -> UNSAFE.getCharVolatile(holder, offset);
      case SHORT -> UNSAFE.getShortVolatile(holder, offset);
      case INT, FLOAT -> UNSAFE.getIntVolatile(holder, offset);
      default -> UNSAFE.getLongVolatile(holder, offset);
    };
  }

  @ForceInline
  public static @Nullable Object getReferenceVolatile(Object holder, long offset) {
    return UNSAFE.getReferenceVolatile(holder, offset);
  }

  @ForceInline
  public static void putBits(Object holder, long offset, int kind, long bits) {
    switch (kind) {
      case BYTE -> UNSAFE.putByte(holder, offset, (byte) bits);
      case CHAR -> UNSAFE.putChar(holder, offset, (char) bits);
      case SHORT -> UNSAFE.putShort(holder, offset, (short) bits);
      case INT -> UNSAFE.putInt(holder, offset, (int) bits);
      case FLOAT -> UNSAFE.putFloat(holder, offset, Float.intBitsToFloat((int) bits));
      case LONG -> UNSAFE.putLong(holder, offset, bits);
      default -> UNSAFE.putDouble(holder, offset, Double.longBitsToDouble(bits));
    }
  }

  @ForceInline
  public static @Nullable Object getReference(Object holder, long offset) {
    return UNSAFE.getReference(holder, offset);
  }

  @ForceInline
  public static void putReference(Object holder, long offset, @Nullable Object value) {
    UNSAFE.putReference(holder, offset, value);
  }

  @ForceInline
  public static long getLong(Object holder, long offset) {
    return UNSAFE.getLong(holder, offset);
  }

  @ForceInline
  public static void putLong(Object holder, long offset, long value) {
    UNSAFE.putLong(holder, offset, value);
  }

  @ForceInline
  public static void putInt(Object holder, long offset, int value) {
    UNSAFE.putInt(holder, offset, value);
  }

  @ForceInline
  public static void putDouble(Object holder, long offset, double value) {
    UNSAFE.putDouble(holder, offset, value);
  }

  @ForceInline
  public static long getLongVolatile(Object holder, long offset) {
    return UNSAFE.getLongVolatile(holder, offset);
  }

  @ForceInline
  public static void putLongRelease(Object holder, long offset, long value) {
    UNSAFE.putLongRelease(holder, offset, value);
  }

  @ForceInline
  public static boolean compareAndSetLong(Object holder, long offset, long expected, long value) {
    return UNSAFE.compareAndSetLong(holder, offset, expected, value);
  }

  @ForceInline
  public static void addLong(Object holder, long offset, long amount) {
    UNSAFE.getAndAddLong(holder, offset, amount);
  }

  /** Keeps earlier loads before later loads and stores. */
  @ForceInline
  public static void acquireFence() {
    UNSAFE.loadFence();
  }

  /** Keeps earlier loads and stores before later stores. */
  @ForceInline
  public static void releaseFence() {
    UNSAFE.storeFence();
  }

  @ForceInline
  public static void fullFence() {
    UNSAFE.fullFence();
  }

  /** Returns the offset of the first instance field of this name. */
  public static long fieldOffset(Class<?> declaring, String name) {
    return UNSAFE.objectFieldOffset(declaring, name);
  }

  /**
   * Returns the offset of a static field within its class. This loads the types of all the class's
   * fields, so for a user's class there is {@link Symbols#fieldOffset}.
   */
  public static long staticFieldOffset(Class<?> declaring, String name) {
    try {
      return UNSAFE.staticFieldOffset(declaring.getDeclaredField(name));
    } catch (NoSuchFieldException e) {
      throw new IllegalStateException(declaring.getName() + " has no field " + name, e);
    }
  }

  @ForceInline
  public static long elementOffset(int kind, int index) {
    long base = kind == REFERENCE ? REFERENCE_BASE : kind >= LONG ? WIDE_BASE : NARROW_BASE;
    return base + ((long) index << sizeShift(kind));
  }

  /**
   * This and the next act as {@link #elementOffset}, in less of the code that the JIT may inline.
   */
  @ForceInline
  public static long longOffset(int index) {
    return WIDE_BASE + ((long) index << 3);
  }

  @ForceInline
  public static long referenceOffset(int index) {
    return REFERENCE_BASE + ((long) index << REFERENCE_SHIFT);
  }

  /** Returns the index of the array element that holds the byte at {@code offset}. */
  public static int elementIndex(int kind, long offset) {
    return (int) ((offset - elementOffset(kind, 0)) >> sizeShift(kind));
  }

  /** Returns the base-2 logarithm of a value's size in bytes. */
  @ForceInline
  public static int sizeShift(int kind) {
    return switch (kind) {
      case BYTE -> 0;
      case CHAR, SHORT -> 1;
      case INT, FLOAT -> 2;
      case LONG, DOUBLE -> 3;
      default -> REFERENCE_SHIFT;
    };
  }

  /** Returns an instance on which no constructor has run. */
  @ForceInline
  @Hidden
  public static Object allocate(Class<?> type) throws InstantiationException {
    return UNSAFE.allocateInstance(type);
  }

  /** Finds where an array's elements start; the method that tells changes type between JDKs. */
  private static long arrayBase(String component) {
    try {
      return Unsafe.class.getField("ARRAY_" + component + "_BASE_OFFSET").getLong(null);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the layout of arrays is unknown", e);
    }
  }
}
