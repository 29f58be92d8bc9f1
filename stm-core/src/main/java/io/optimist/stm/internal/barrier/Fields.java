package io.optimist.stm.internal.barrier;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.word.Shape;
import org.jspecify.annotations.Nullable;

/**
 * What a twin has in place of {@code getfield}, {@code putfield} and their static forms. The holder
 * of a static field is its class. Offsets and shapes are constants at each call site.
 */
public final class Fields {
  private Fields() {}

  /** The cast to {@code type} tells the JIT what both branches give, and spares a later check. */
  @ForceInline
  @Hidden
  public static @Nullable Object readReference(
      @Nullable Object nullable, long offset, int shape, Class<?> type, Transaction transaction) {
    Object holder = observed(toRead(nullable, shape), offset, shape);
    Object value = Memory.getReference(holder, offset);
    return transaction.validator.confirmQuickly(holder, offset, shape)
        ? value
        : type.cast(transaction.validator.readReference(holder, offset, shape));
  }

  @ForceInline
  @Hidden
  public static long readBits(
      @Nullable Object nullable, long offset, int shape, Transaction transaction) {
    Object holder = observed(toRead(nullable, shape), offset, shape);
    long value = Memory.getBits(holder, offset, Shape.kind(shape));
    return transaction.validator.confirmQuickly(holder, offset, shape)
        ? value
        : transaction.validator.readBits(holder, offset, shape);
  }

  /** This and the next are for an object whose own word the attempt has logged or locked. */
  @ForceInline
  @Hidden
  public static @Nullable Object rereadReference(
      @Nullable Object nullable, long offset, int shape, Class<?> type, Transaction transaction) {
    Object holder = observed(toRead(nullable, shape), offset, shape);
    Object value = Memory.getReference(holder, offset);
    return transaction.validator.confirmAgain(holder)
        ? value
        : type.cast(transaction.validator.readReference(holder, offset, shape));
  }

  @ForceInline
  @Hidden
  public static long rereadBits(
      @Nullable Object nullable, long offset, int shape, Transaction transaction) {
    Object holder = observed(toRead(nullable, shape), offset, shape);
    long value = Memory.getBits(holder, offset, Shape.kind(shape));
    return transaction.validator.confirmAgain(holder)
        ? value
        : transaction.validator.readBits(holder, offset, shape);
  }

  @ForceInline
  @Hidden
  public static void writeReference(
      @Nullable Object nullable,
      @Nullable Object value,
      long offset,
      int shape,
      Transaction transaction) {
    Object holder = toAssign(nullable, shape);
    transaction.prepareWrite(holder, offset, shape);
    Memory.putReference(holder, offset, value);
  }

  @ForceInline
  @Hidden
  public static void writeBits(
      @Nullable Object nullable, long value, long offset, int shape, Transaction transaction) {
    Object holder = toAssign(nullable, shape);
    transaction.prepareWrite(holder, offset, shape);
    Memory.putBits(holder, offset, Shape.kind(shape), value);
  }

  /**
   * Locks a field that is about to be read and then written, as in {@code count++}. The read then
   * needs no log entry, and the cache line is fetched once instead of twice.
   */
  @ForceInline
  @Hidden
  public static void beforeUpdate(
      @Nullable Object holder, long offset, int shape, Transaction transaction) {
    transaction.prepareWrite(toRead(holder, shape), offset, shape);
  }

  /** Code outside may act on a volatile write at once, so no conflict may undo it afterwards. */
  @Hidden
  public static void beforeVolatileWrite(
      @Nullable Object holder, int shape, String description, Transaction transaction) {
    if (!transaction.fresh.isUnexposed(toAssign(holder, shape), shape)) {
      transaction.beforeEffect(description);
    }
  }

  /**
   * Joins an offset and a shape in one constant, which makes a twin no longer than the offset
   * would.
   */
  public static long place(long offset, int shape) {
    return offset | (long) shape << Integer.SIZE;
  }

  /** This and the next three are for untracked, final and fresh fields, which need no barrier. */
  @ForceInline
  @Hidden
  public static @Nullable Object getReference(@Nullable Object holder, long place) {
    return Memory.getReference(toRead(holder, shapeAt(place)), offsetAt(place));
  }

  @ForceInline
  @Hidden
  public static long getBits(@Nullable Object holder, long place, int kind) {
    return Memory.getBits(toRead(holder, shapeAt(place)), offsetAt(place), kind);
  }

  @ForceInline
  @Hidden
  public static void putReference(@Nullable Object holder, @Nullable Object value, long place) {
    Memory.putReference(toAssign(holder, shapeAt(place)), offsetAt(place), value);
  }

  @ForceInline
  @Hidden
  public static void putBits(@Nullable Object holder, long value, long place, int kind) {
    Memory.putBits(toAssign(holder, shapeAt(place)), offsetAt(place), kind, value);
  }

  @ForceInline
  @Hidden
  public static Object nonNull(@Nullable Object holder) {
    if (holder == null) {
      throw new NullPointerException("Cannot use a field, an element or a method of null");
    }
    return holder;
  }

  @ForceInline
  @Hidden
  static Object toRead(@Nullable Object holder, int shape) {
    if (holder == null) {
      throw FieldNames.cannotRead(shape);
    }
    return holder;
  }

  @ForceInline
  @Hidden
  private static Object toAssign(@Nullable Object holder, int shape) {
    if (holder == null) {
      throw FieldNames.cannotAssign(shape);
    }
    return holder;
  }

  @ForceInline
  static long offsetAt(long place) {
    return place & 0xFFFF_FFFFL;
  }

  @ForceInline
  static int shapeAt(long place) {
    return (int) (place >>> Integer.SIZE);
  }

  @ForceInline
  static Object observed(Object holder, long offset, int shape) {
    if (Setup.OBSERVED) {
      Setup.OBSERVER.beforeRead(holder, offset, shape);
    }
    return holder;
  }
}
