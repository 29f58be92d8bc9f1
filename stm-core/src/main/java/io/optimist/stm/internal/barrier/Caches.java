package io.optimist.stm.internal.barrier;

import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.fast.FastChecks;
import io.optimist.stm.internal.runtime.fast.FastUndoLog;
import io.optimist.stm.internal.runtime.scope.CacheFill;
import org.jspecify.annotations.Nullable;

/** What a twin calls around the filling of a lazy cache. */
public final class Caches {
  private Caches() {}

  public static @Nullable Object beginFill(
      Object holder, long offset, int shape, Transaction transaction) {
    return CacheFill.begin(holder, offset, shape, transaction.logs, transaction.validator);
  }

  @ForceInline
  public static void endFill(@Nullable Object result, @Nullable Object fill) {
    if (fill != null) {
      ((CacheFill) fill).end(result, 0);
    }
  }

  @ForceInline
  public static void endFill(long result, @Nullable Object fill) {
    if (fill != null) {
      ((CacheFill) fill).end(null, result);
    }
  }

  /** Returns what {@link #endLightFill} needs, which is never negative. */
  public static int beginLightFill(long token) {
    FastChecks.requireLock(token);
    return FastUndoLog.INSTANCE.mark();
  }

  @ForceInline
  public static void endLightFill(@Nullable Object result, int mark) {
    if (mark >= 0) {
      FastUndoLog.INSTANCE.keepIfOnlyWrite(mark, result);
    }
  }
}
