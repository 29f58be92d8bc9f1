package io.optimist.stm.internal.barrier;

import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.fast.FastChecks;
import io.optimist.stm.internal.runtime.fast.FastUndoLog;
import org.jspecify.annotations.Nullable;

/**
 * What a light twin calls before it assigns a field that others may reach. It reads fields, and
 * assigns them, with the JVM's own instructions wherever it has the right to.
 */
public final class LightFields {
  private LightFields() {}

  public static void save(Object holder, long old, long place, long token) {
    FastChecks.requireLock(token);
    FastUndoLog.INSTANCE.add(holder, place, old);
  }

  public static void save(Object holder, @Nullable Object old, long place, long token) {
    FastChecks.requireLock(token);
    FastUndoLog.INSTANCE.add(holder, place, old);
  }

  /** Returns what a light twin throws where only the tracked engine can go on. */
  public static Error refusal() {
    return Signal.INSTANCE;
  }
}
