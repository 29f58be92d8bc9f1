package io.optimist.stm.internal.jdk;

import java.lang.StackWalker.StackFrame;
import java.lang.invoke.MethodHandle;
import java.util.Objects;
import java.util.Set;

/** What stack walkers and their frames do not tell. */
public final class Walkers {
  private static final long OPTIONS = Memory.fieldOffset(StackWalker.class, "options");

  private Walkers() {}

  /** Returns the walker's own set, which must not be changed. */
  @SuppressWarnings("unchecked")
  public static Set<StackWalker.Option> optionsOf(StackWalker walker) {
    return (Set<StackWalker.Option>) Objects.requireNonNull(Memory.getReference(walker, OPTIONS));
  }

  /** Returns the class of a frame that the JDK made, whatever its walker's options. */
  public static Class<?> classOf(StackFrame frame) {
    try {
      return (Class<?>) Frames.DECLARING_CLASS.invoke(frame);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  /** Loaded only by a walk that meets a twin. */
  private static final class Frames {
    static final MethodHandle DECLARING_CLASS =
        Internals.method("java.lang.StackFrameInfo", "declaringClass", Class.class);
  }
}
