package io.optimist.stm.internal.runtime.entry;

import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** An atomic method with the way to call its twin, which the agent supplies. */
public abstract class CallableMethod extends AtomicMethod {
  protected CallableMethod(String name, boolean strict, boolean irrevocable, boolean onlySearches) {
    super(name, strict, irrevocable, onlySearches);
  }

  /**
   * Calls the twin with boxed arguments, the receiver first.
   *
   * @param nested whether to call it under a savepoint of its own
   */
  protected abstract @Nullable Object call(
      @Nullable Object[] arguments, Transaction transaction, boolean nested) throws Throwable;

  /**
   * Returns the method's light twin, which takes the boxed arguments and a token, or null if it has
   * none.
   */
  public abstract @Nullable MethodHandle lightTwin();
}
