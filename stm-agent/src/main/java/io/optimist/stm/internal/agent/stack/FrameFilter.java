package io.optimist.stm.internal.agent.stack;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.TwinNames;

/**
 * Decides which frames of one stack the program sees, given them innermost first.
 *
 * <p>An atomic method has three frames: its twin, an entry stub, and the method itself, which only
 * called the stub. The twin has the line, so it stands for all three. Between attempts there is no
 * twin, and then the method itself is shown.
 */
final class FrameFilter {
  /** The class of the last twin, until its entry stub has come or cannot come any more. */
  private String running = "";

  private boolean entryFollows;
  private String lastClass = "";
  private String lastMethod = "";

  /** Takes the next frame that is not a twin's. */
  boolean showsOrdinary(String className, String method) {
    boolean isEntry = entryFollows && className.equals(TwinNames.originalClass(running));
    if (isEntry) {
      entryFollows = false;
      running = "";
    }
    lastClass = className;
    lastMethod = method;
    return !isEntry;
  }

  /** Takes the next frame of a twin's class. */
  boolean showsTwin(String className, String method, int line) {
    String original = TwinNames.originalMethod(method);
    if (TwinNames.hasHiddenHost(className) || method.equals(Signatures.FAST_ENTRY)) {
      return false;
    }
    if (original == null) {
      entryFollows = method.equals(Signatures.ENTRY_STUB) && className.equals(running);
      return false;
    }
    // A twin that merely calls its original does so before its first line.
    boolean repeats =
        line < 0
            && original.equals(lastMethod)
            && TwinNames.originalClass(className).equals(lastClass);
    running = className;
    entryFollows = false;
    lastClass = "";
    return !repeats;
  }
}
