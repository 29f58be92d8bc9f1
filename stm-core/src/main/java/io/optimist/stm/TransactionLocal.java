package io.optimist.stm;

import io.optimist.stm.internal.runtime.entry.Current;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A variable of which each transaction has a value of its own. Every attempt starts without one,
 * inner atomic methods share it with the outer ones, and what an inner method has set is undone if
 * it throws. Using it causes no conflict.
 *
 * <pre>{@code
 * static final TransactionLocal<List<String>> CHANGES = TransactionLocal.withInitial(ArrayList::new);
 * }</pre>
 *
 * @param <T> the type of the value
 */
public final class TransactionLocal<T extends @Nullable Object> {
  private final Supplier<? extends T> initial;

  private TransactionLocal(Supplier<? extends T> initial) {
    this.initial = initial;
  }

  /**
   * Returns a variable that asks {@code initial} for its value if a transaction reads it before
   * setting it. That call is a part of the transaction.
   */
  public static <T extends @Nullable Object> TransactionLocal<T> withInitial(
      Supplier<? extends T> initial) {
    return new TransactionLocal<>(Objects.requireNonNull(initial, "initial"));
  }

  /**
   * Returns this transaction's value.
   *
   * @throws IllegalStateException outside a transaction
   */
  public T get() {
    Stm.requireTransaction("TransactionLocal.get()");
    if (!Current.hasLocal(this)) {
      set(initial.get());
    }
    return Current.local(this);
  }

  /**
   * Sets this transaction's value.
   *
   * @throws IllegalStateException outside a transaction
   */
  public void set(T value) {
    Stm.requireTransaction("TransactionLocal.set()");
    Current.setLocal(this, value);
  }
}
