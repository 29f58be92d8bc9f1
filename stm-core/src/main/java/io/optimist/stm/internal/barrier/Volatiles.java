package io.optimist.stm.internal.barrier;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.internal.runtime.word.Shape;
import org.jspecify.annotations.Nullable;

/**
 * What a twin has in place of a read of a volatile field. Every load is a volatile one, the
 * repeated ones too, so the read is ordered with code outside transactions just as the original's
 * is.
 */
public final class Volatiles {
  private Volatiles() {}

  @ForceInline
  @Hidden
  public static @Nullable Object readReference(
      @Nullable Object nullable, long offset, int shape, boolean tracked, Transaction transaction) {
    Object holder = holder(nullable, offset, shape, tracked);
    Object value;
    do {
      value = Memory.getReferenceVolatile(holder, offset);
    } while (tracked && !confirm(holder, offset, shape, transaction.validator));
    return value;
  }

  @ForceInline
  @Hidden
  public static long readBits(
      @Nullable Object nullable, long offset, int shape, boolean tracked, Transaction transaction) {
    Object holder = holder(nullable, offset, shape, tracked);
    long value;
    do {
      value = Memory.getBitsVolatile(holder, offset, Shape.kind(shape));
    } while (tracked && !confirm(holder, offset, shape, transaction.validator));
    return value;
  }

  @ForceInline
  @Hidden
  private static Object holder(@Nullable Object nullable, long offset, int shape, boolean tracked) {
    Object holder = Fields.toRead(nullable, shape);
    return tracked ? Fields.observed(holder, offset, shape) : holder;
  }

  @DontInline
  private static boolean confirm(Object holder, long offset, int shape, ReadValidator validator) {
    return validator.confirm(holder, offset, shape);
  }
}
