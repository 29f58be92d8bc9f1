package io.optimist.stm.internal.runtime.attempt;

import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.log.Logs;
import java.util.IdentityHashMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The values of an attempt's transaction-local variables. */
@Contended
public final class LocalValues {
  private final Logs logs;
  private @Nullable IdentityHashMap<Object, @Nullable Binding> bindings;

  LocalValues(Logs logs) {
    this.logs = logs;
  }

  public boolean has(Object variable) {
    return bindingOf(variable) != null;
  }

  public @Nullable Object get(Object variable) {
    return Objects.requireNonNull(bindingOf(variable)).value;
  }

  public void set(Object variable, @Nullable Object value) {
    Binding binding = bindingOf(variable);
    if (binding == null || !logs.fresh.needsNoUndo(binding.stamp)) {
      if (bindings == null) {
        bindings = new IdentityHashMap<>();
      }
      binding = new Binding(bindings, variable, binding, logs.fresh.latest());
      logs.undo.addAction(binding);
      bindings.put(variable, binding);
    }
    binding.value = value;
  }

  @ForceInline
  void clear() {
    if (bindings != null) { // Spares the collector's barrier.
      bindings = null;
    }
  }

  private @Nullable Binding bindingOf(Object variable) {
    logs.noteUnversionedUse();
    return bindings == null ? null : bindings.get(variable);
  }

  /** A variable's value within one savepoint. Running it brings back the one before. */
  private static final class Binding implements Runnable {
    private final IdentityHashMap<Object, @Nullable Binding> bindings;
    private final Object variable;
    private final @Nullable Binding earlier;
    final long stamp;
    @Nullable Object value;

    Binding(
        IdentityHashMap<Object, @Nullable Binding> bindings,
        Object variable,
        @Nullable Binding earlier,
        long stamp) {
      this.bindings = bindings;
      this.variable = variable;
      this.earlier = earlier;
      this.stamp = stamp;
    }

    @Override
    public void run() {
      bindings.put(variable, earlier);
    }
  }
}
