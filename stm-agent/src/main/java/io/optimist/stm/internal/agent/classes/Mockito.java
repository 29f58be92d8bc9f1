package io.optimist.stm.internal.agent.classes;

import org.jspecify.annotations.Nullable;

/** Knows whether Mockito's inline mock maker, which rewrites loaded classes, is in this JVM. */
public final class Mockito {
  /** Mockito puts this class on the boot class path before it rewrites any. */
  public static final String DISPATCHER =
      "org/mockito/internal/creation/bytebuddy/inject/MockMethodDispatcher";

  private static volatile boolean present;
  private static volatile boolean lookedFor;

  private Mockito() {}

  /** Called as the dispatcher is loaded. */
  public static void arrive() {
    present = true;
  }

  public static boolean isPresent() {
    if (!lookedFor) {
      // It may have come before this agent did.
      if (dispatcher() != null) {
        present = true;
      }
      lookedFor = true;
    }
    return present;
  }

  public static @Nullable Class<?> dispatcher() {
    return Class.forName(Mockito.class.getModule(), DISPATCHER.replace('/', '.'));
  }
}
