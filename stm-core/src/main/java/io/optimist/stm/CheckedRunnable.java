package io.optimist.stm;

/**
 * A block that has no result and may throw a checked exception.
 *
 * @param <X> what it throws, which the compiler infers for a lambda
 */
@FunctionalInterface
public interface CheckedRunnable<X extends Throwable> {
  /** Runs the block. */
  void run() throws X;
}
