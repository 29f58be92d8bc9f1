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
    Object holder = observed(nonNull(nullable), offset, shape);
    Object value = Memory.getReference(holder, offset);
    return transaction.validator.confirmQuickly(holder, offset, shape)
        ? value
        : type.cast(transaction.validator.readReference(holder, offset, shape));
  }

  @ForceInline
  @Hidden
  public static long readBits(
      @Nullable Object nullable, long offset, int shape, Transaction transaction) {
    Object holder = observed(nonNull(nullable), offset, shape);
    long value = Memory.getBits(holder, offset, Shape.kind(shape));
    return transaction.validator.confirmQuickly(holder, offset, shape)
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
    Object holder = nonNull(nullable);
    transaction.prepareWrite(holder, offset, shape);
    Memory.putReference(holder, offset, value);
  }

  @ForceInline
  @Hidden
  public static void writeBits(
      @Nullable Object nullable, long value, long offset, int shape, Transaction transaction) {
    Object holder = nonNull(nullable);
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
    transaction.prepareWrite(nonNull(holder), offset, shape);
  }

  /** Code outside may act on a volatile write at once, so no conflict may undo it afterwards. */
  @Hidden
  public static void beforeVolatileWrite(
      @Nullable Object holder, int shape, String description, Transaction transaction) {
    if (!transaction.fresh.isFresh(nonNull(holder), shape)) {
      transaction.beforeEffect(description);
    }
  }

  /** This and the next three are for untracked, final and fresh fields, which need no barrier. */
  @ForceInline
  @Hidden
  public static @Nullable Object getReference(@Nullable Object holder, long offset) {
    return Memory.getReference(nonNull(holder), offset);
  }

  @ForceInline
  @Hidden
  public static long getBits(@Nullable Object holder, long offset, int kind) {
    return Memory.getBits(nonNull(holder), offset, kind);
  }

  @ForceInline
  @Hidden
  public static void putReference(@Nullable Object holder, @Nullable Object value, long offset) {
    Memory.putReference(nonNull(holder), offset, value);
  }

  @ForceInline
  @Hidden
  public static void putBits(@Nullable Object holder, long value, long offset, int kind) {
    Memory.putBits(nonNull(holder), offset, kind, value);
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
  static Object observed(Object holder, long offset, int shape) {
    if (Setup.OBSERVED) {
      Setup.OBSERVER.beforeRead(holder, offset, shape);
    }
    return holder;
  }
}
