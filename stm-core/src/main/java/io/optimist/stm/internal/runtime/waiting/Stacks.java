package io.optimist.stm.internal.runtime.waiting;

import io.optimist.stm.internal.runtime.setup.AtomicMethod;

/** Reads a thread's stack, for a message about its waiting. */
public final class Stacks {
  private static final String API = "io.optimist.stm.Stm";
  private static final String INTERNALS = "io.optimist.stm.internal.";

  private Stacks() {}

  /** Names the user's method that has called into the runtime on this thread. */
  public static String caller() {
    return firstOfUser(Thread.currentThread().getStackTrace(), 0);
  }

  /**
   * Names another thread's transaction: by its atomic method, or else by the caller of its block.
   */
  public static String transactionOf(Thread thread, String atomicMethod) {
    StackTraceElement[] stack = thread.getStackTrace();
    for (int at = stack.length - 1; at >= 0 && atomicMethod.startsWith(INTERNALS); at--) {
      if (stack[at].getClassName().equals(API)) {
        return firstOfUser(stack, at);
      }
    }
    return atomicMethod;
  }

  private static String firstOfUser(StackTraceElement[] stack, int from) {
    for (int at = from; at < stack.length; at++) {
      String type = stack[at].getClassName();
      if (!type.startsWith("java.")
          && !type.startsWith(INTERNALS)
          && !type.equals(API)
          && !type.contains(AtomicMethod.TWIN_MARK)) {
        return type + "#" + stack[at].getMethodName();
      }
    }
    return "an atomic method";
  }

  public static String describe(Thread thread) {
    StringBuilder text = new StringBuilder(System.lineSeparator());
    text.append("Thread \"").append(thread.getName()).append("\":");
    for (StackTraceElement frame : thread.getStackTrace()) {
      text.append(System.lineSeparator()).append("\tat ").append(frame);
    }
    return text.toString();
  }
}
