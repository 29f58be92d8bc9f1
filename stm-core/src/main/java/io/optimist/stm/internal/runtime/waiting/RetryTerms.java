package io.optimist.stm.internal.runtime.waiting;

import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.ForceInline;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What a retry of this attempt would mean: to try an alternative, or to sleep up to a limit. */
@Contended
public final class RetryTerms {
  public static final long NO_LIMIT = Long.MAX_VALUE;

  private static final long NO_ALTERNATIVE = -1;
  private static final Duration FOREVER = Duration.ofNanos(NO_LIMIT);

  /** The attempt's count of effects when the running first half of an {@code orElse} began. */
  private long effectsAtAlternative = NO_ALTERNATIVE;

  /** The shortest limit given to {@code retryFor}. */
  private long limitNanos = NO_LIMIT;

  /** The method that called {@code Stm.retry} last. It is a constant of that call's site. */
  private @Nullable String retrier;

  public void noteRetrier(String method) {
    retrier = method;
  }

  public @Nullable String retrier() {
    return retrier;
  }

  /** Returns whether the first half of an {@code orElse} is running. */
  public boolean hasAlternative() {
    return effectsAtAlternative != NO_ALTERNATIVE;
  }

  /** Returns whether a retry would have to take back one of the attempt's effects. */
  public boolean wouldUndoEffect(long effects) {
    return effects > Math.max(0, effectsAtAlternative);
  }

  /** Starts the first half of an {@code orElse}, and returns what ending it will need. */
  public long beginAlternative(long effects) {
    long enclosing = effectsAtAlternative;
    effectsAtAlternative = effects;
    return enclosing;
  }

  public void endAlternative(long enclosing) {
    effectsAtAlternative = enclosing;
  }

  public void limitTo(Duration limit) {
    if (limit.compareTo(FOREVER) < 0) {
      limitNanos = Math.min(limitNanos, limit.isNegative() ? 0 : limit.toNanos());
    }
  }

  public long limitNanos() {
    return limitNanos;
  }

  /** Forgets the limits that were given since {@link #limitNanos} returned {@code earlier}. */
  public void restoreLimit(long earlier) {
    limitNanos = earlier;
  }

  @ForceInline
  public void clear() {
    effectsAtAlternative = NO_ALTERNATIVE;
    limitNanos = NO_LIMIT;
    if (retrier != null) { // Spares the collector's barrier.
      retrier = null;
    }
  }
}
