package io.optimist.stm.internal.runtime.waiting;

import io.optimist.stm.internal.runtime.setup.AtomicMethod;

/** Reads a thread's stack, for a message about its waiting. */
final class Stacks {
  private static final String OWN_PACKAGES = "io.optimist.stm.internal.";

  private Stacks() {}

  @SuppressWarnings("deprecation") // Its successor came with JDK 19.
  static long idOf(Thread thread) {
    return thread.getId();
  }

  /**
   * Names the thread's transaction, by its atomic method or by the caller of its block. This thread
   * is at an entry point, its innermost. Another is inside its outermost.
   */
  static String transactionOf(Thread thread) {
    StackTraceElement[] stack = thread.getStackTrace();
    for (int step = 0; step < stack.length; step++) {
      int entry = thread.equals(Thread.currentThread()) ? step : stack.length - 1 - step;
      if (stack[entry].getMethodName().equals(AtomicMethod.ENTRY_STUB)) {
        for (int at = entry + 1; at < stack.length; at++) {
          String type = stack[at].getClassName();
          if (!type.startsWith(OWN_PACKAGES) && !type.equals("io.optimist.stm.Stm")) {
            return type + "#" + stack[at].getMethodName();
          }
        }
      }
    }
    return "an atomic method";
  }

  static String describe(Thread thread) {
    StringBuilder text = new StringBuilder(System.lineSeparator());
    text.append("Thread \"").append(thread.getName()).append("\":");
    for (StackTraceElement frame : thread.getStackTrace()) {
      text.append(System.lineSeparator()).append("\tat ").append(frame);
    }
    return text.toString();
  }
}
