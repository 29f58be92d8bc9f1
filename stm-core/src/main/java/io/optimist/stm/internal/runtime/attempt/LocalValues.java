package io.optimist.stm.internal.runtime.attempt;

import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.log.UndoLog;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** The values of an attempt's transaction-local variables. */
@Contended
public final class LocalValues {
  private final UndoLog undo;

  /** Each value lies in an array of one, so that null is a value too. */
  private @Nullable IdentityHashMap<Object, @Nullable Object @Nullable []> values;

  LocalValues(UndoLog undo) {
    this.undo = undo;
  }

  public @Nullable Object @Nullable [] get(Object variable) {
    return values == null ? null : values.get(variable);
  }

  public void set(Object variable, @Nullable Object value) {
    if (values == null) {
      values = new IdentityHashMap<>();
    }
    @Nullable Object[] boxed = {value};
    undo.addAction(new Restore(values, variable, values.get(variable)));
    values.put(variable, boxed);
  }

  @ForceInline
  void clear() {
    if (values != null) { // Spares the collector's barrier.
      values = null;
    }
  }

  private static final class Restore implements Runnable {
    private final IdentityHashMap<Object, @Nullable Object @Nullable []> values;
    private final Object variable;
    private final @Nullable Object @Nullable [] earlier;

    Restore(
        IdentityHashMap<Object, @Nullable Object @Nullable []> values,
        Object variable,
        @Nullable Object @Nullable [] earlier) {
      this.values = values;
      this.variable = variable;
      this.earlier = earlier;
    }

    @Override
    public void run() {
      values.put(variable, earlier);
    }
  }
}
