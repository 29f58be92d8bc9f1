package io.optimist.stm.internal.checker.flow;

import io.optimist.stm.internal.checker.program.MethodInfo;
import org.objectweb.asm.Opcodes;

/**
 * The circumstances of a call.
 *
 * @param locked whether a monitor or a lock is held
 * @param busy whether a thread that {@code main} has started may be running
 * @param boundary whether the result goes to code that expects it to be safe to use
 */
public record Context(Mode mode, boolean locked, boolean busy, boolean boundary) {
  public static Context of(Mode mode) {
    return new Context(mode, false, false, false);
  }

  public Context beginTransaction() {
    return mode.isTracked()
        ? this
        : new Context(Mode.TRANSACTION, locked, false, !mode.isInTransaction());
  }

  public Context atBoundary() {
    return new Context(mode, locked, busy, true);
  }

  /** Returns the context of a method's body, if it is called in this one. */
  Context enter(MethodInfo method) {
    Context inner = method.isAtomic() ? beginTransaction() : this;
    Mode innerMode = method.isIrrevocable() ? Mode.IRREVOCABLE : inner.mode;
    if (method.isUntracked()) {
      innerMode = mode.isInTransaction() ? Mode.UNTRACKED : Mode.EXEMPT;
    }
    return new Context(
        innerMode, locked || method.is(Opcodes.ACC_SYNCHRONIZED), inner.busy, inner.boundary);
  }
}
