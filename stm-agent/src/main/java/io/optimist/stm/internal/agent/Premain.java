package io.optimist.stm.internal.agent;

import io.optimist.stm.internal.agent.attach.BootPath;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/**
 * The agent's entry point. Twins of JDK classes must see the runtime, so the jar belongs on the
 * boot class path. The manifest puts it there unless it was renamed or merged into another.
 */
public final class Premain {
  private Premain() {}

  /** Called for {@code -javaagent}. */
  @SuppressWarnings("SystemExitOutsideMain") // An exception would make the JVM abort with a dump.
  public static void premain(@Nullable String arguments, Instrumentation instrumentation) {
    if (Premain.class.getClassLoader() == null) {
      Startup.launch(arguments, instrumentation);
      return;
    }
    try {
      BootPath.start("launch", arguments, instrumentation);
    } catch (IOException e) {
      System.err.println("Optimist STM: " + e.getMessage());
      System.exit(1);
    }
  }

  /** Called for the {@code Launcher-Agent-Class} of an executable jar. */
  public static void agentmain(@Nullable String arguments, Instrumentation instrumentation) {
    premain(arguments, instrumentation);
  }

  /** Does nothing. {@link JavaAgent} tells by its absence that this class is from an older jar. */
  public static void checksNamedJar() {}
}
