package io.optimist.stm.internal.agent;

import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/**
 * The manifest's {@code Premain-Class}. A stale jar may come first on the boot class path. If it
 * has this class, its {@link NamedJar} stops the JVM. If it does not, this class is the only code
 * of the named jar that runs.
 */
public final class JavaAgent {
  private JavaAgent() {}

  /** Called for {@code -javaagent}. */
  @SuppressWarnings("SystemExitOutsideMain") // An exception would make the JVM abort with a dump.
  public static void premain(@Nullable String arguments, Instrumentation instrumentation) {
    try {
      Premain.checksNamedJar();
    } catch (NoSuchMethodError older) {
      System.err.println(
          "Optimist STM: the JVM has loaded an older stm-agent jar in place of the one that"
              + " -javaagent names. Delete the older one, which lies beside it or is named by"
              + " another option");
      System.exit(1);
    }
    Premain.premain(arguments, instrumentation);
  }
}
