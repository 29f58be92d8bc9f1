package io.optimist.stm.internal.agent.stack;

import io.optimist.stm.internal.agent.bytecode.TwinNames;
import io.optimist.stm.internal.jdk.Memory;
import java.util.Arrays;

/** What the JDK calls, once patched, with each stack trace that it has filled in. */
public final class Traces {
  private static final long CLASS = Memory.fieldOffset(StackTraceElement.class, "declaringClass");
  private static final long METHOD = Memory.fieldOffset(StackTraceElement.class, "methodName");

  private Traces() {}

  /** Returns the trace with the originals in place of their twins. */
  public static StackTraceElement[] withoutTwins(StackTraceElement[] trace) {
    FrameFilter filter = new FrameFilter();
    int shown = 0;
    for (StackTraceElement frame : trace) {
      String className = frame.getClassName();
      if (!TwinNames.isTwin(className)) {
        if (filter.showsOrdinary(className, frame.getMethodName())) {
          trace[shown++] = frame;
        }
      } else if (filter.showsTwin(className, frame.getMethodName(), frame.getLineNumber())) {
        trace[shown++] = rename(frame);
      }
    }
    return shown == trace.length ? trace : Arrays.copyOf(trace, shown);
  }

  /** Works in place, since a copy would lose how the loader and the module are to be printed. */
  static StackTraceElement rename(StackTraceElement frame) {
    if (TwinNames.isTwin(frame.getClassName())) {
      Memory.putReference(frame, CLASS, TwinNames.originalClass(frame.getClassName()));
      Memory.putReference(frame, METHOD, TwinNames.originalMethod(frame.getMethodName()));
    }
    return frame;
  }
}
