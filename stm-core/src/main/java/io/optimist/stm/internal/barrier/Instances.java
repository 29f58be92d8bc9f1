package io.optimist.stm.internal.barrier;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;

/** What a twin has in place of {@code new}. */
public final class Instances {
  /** The object carries a version word. */
  public static final int HAS_WORD = 1;

  /** The object has state, or a monitor, that the table stands for. */
  public static final int IS_HASHED = 2;

  private Instances() {}

  /** Returns a new object on which the constructor's twin is yet to run. */
  @ForceInline
  @Hidden
  public static Object allocate(Class<?> type, int layout, Transaction transaction)
      throws InstantiationException {
    return born(Memory.allocate(type), layout, transaction);
  }

  /** Records that the attempt made {@code object}, and returns it. */
  @ForceInline
  public static Object born(Object object, int layout, Transaction transaction) {
    if ((layout & HAS_WORD) != 0) {
      transaction.fresh.addEmbedded(object);
    }
    if ((layout & IS_HASHED) != 0) {
      transaction.fresh.addHashed(object);
    }
    return object;
  }
}
