package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.agent.patch.JdkPatches;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.StackWalker.StackFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Stands in for the native method by which a security manager lists the classes on the stack. */
public final class ClassContexts implements Consumer<StackFrame> {
  private final List<Class<?>> classes = new ArrayList<>();

  private ClassContexts() {}

  /** A walk with {@code forEach} sees no twins. */
  @Hidden
  public static Object getClassContext(Object manager, Transaction transaction) {
    JdkPatches.hideTwins();
    ClassContexts context = new ClassContexts();
    StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE).forEach(context);
    return context.classes.toArray(new Class<?>[0]);
  }

  @Override
  public void accept(StackFrame frame) {
    if (!frame.isNativeMethod()) {
      classes.add(frame.getDeclaringClass());
    }
  }
}
