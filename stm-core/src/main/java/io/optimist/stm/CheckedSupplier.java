package io.optimist.stm;

import org.jspecify.annotations.Nullable;

/**
 * A block that has a result and may throw a checked exception.
 *
 * @param <T> its result
 * @param <X> what it throws, which the compiler infers for a lambda
 */
@FunctionalInterface
public interface CheckedSupplier<T extends @Nullable Object, X extends Throwable> {
  /** Runs the block. */
  T get() throws X;
}
