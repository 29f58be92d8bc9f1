package io.optimist.stm.internal.agent.bytecode;

import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import org.jspecify.annotations.Nullable;

/**
 * How a twin's class and methods are named, so that the original's names can be told from a stack
 * trace alone. A method that begins with a single {@code $} is the agent's own.
 */
public final class TwinNames {
  private static final String CONSTRUCTOR = "$new";
  private static final String OF_HIDDEN_CLASS = "h";

  private TwinNames() {}

  /** Returns the internal name of a twin's class. */
  public static String ofClass(Class<?> host, int number) {
    return Members.internalName(host)
        + AtomicMethod.TWIN_MARK
        + number
        + (host.isHidden() ? OF_HIDDEN_CLASS : "");
  }

  public static String ofMethod(String original) {
    if (original.equals("<init>")) {
      return CONSTRUCTOR;
    }
    return original.startsWith("$") ? "$" + original : original;
  }

  public static boolean isTwin(String className) {
    return className.contains(AtomicMethod.TWIN_MARK);
  }

  public static boolean hasHiddenHost(String twinClass) {
    return twinClass.endsWith(OF_HIDDEN_CLASS);
  }

  public static String originalClass(String twinClass) {
    return twinClass.substring(0, twinClass.lastIndexOf(AtomicMethod.TWIN_MARK));
  }

  /** Returns null for a method that stands for none of the original's. */
  public static @Nullable String originalMethod(String name) {
    if (!name.startsWith("$")) {
      return name;
    }
    if (name.equals(CONSTRUCTOR)) {
      return "<init>";
    }
    return name.startsWith("$$") ? name.substring(1) : null;
  }
}
