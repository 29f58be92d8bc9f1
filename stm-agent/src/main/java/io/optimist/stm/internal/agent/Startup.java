package io.optimist.stm.internal.agent;

import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.config.BadSettingException;
import io.optimist.stm.internal.agent.config.Engines;
import io.optimist.stm.internal.agent.config.Markers;
import io.optimist.stm.internal.agent.config.Policies;
import io.optimist.stm.internal.agent.config.Settings;
import io.optimist.stm.internal.agent.config.UnknownProperties;
import io.optimist.stm.internal.agent.patch.JdkPatches;
import io.optimist.stm.internal.agent.report.FlightEvents;
import io.optimist.stm.internal.agent.weave.EarlyClasses;
import io.optimist.stm.internal.agent.weave.Weaver;
import io.optimist.stm.internal.jdk.Access;
import io.optimist.stm.internal.jdk.SelfCheck;
import io.optimist.stm.internal.runtime.setup.Installation;
import io.optimist.stm.internal.runtime.setup.Observer;
import io.optimist.stm.spi.Policy;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the settings and installs the agent. Nothing on this path, or in the weaver, uses a lambda:
 * the first one costs a JVM tens of milliseconds.
 */
public final class Startup {
  private Startup() {}

  /** Starts before {@code main}. An exception from here would make the JVM abort with a dump. */
  @SuppressWarnings("SystemExitOutsideMain")
  public static void launch(@Nullable String arguments, Instrumentation instrumentation) {
    try {
      attach(arguments, instrumentation);
    } catch (BadSettingException | UnsupportedOperationException e) {
      System.err.println("Optimist STM: " + e.getMessage());
      System.exit(1);
    }
  }

  /** Starts at any time, or throws an exception whose message is meant for the user. */
  public static synchronized void attach(
      @Nullable String arguments, Instrumentation instrumentation) {
    if (Installation.isInstalled()) {
      Settings.current().requireAgreementWith(arguments);
    } else {
      install(Settings.read(arguments), instrumentation);
    }
  }

  private static void install(Settings settings, Instrumentation instrumentation) {
    try {
      Access.grant(instrumentation);
      SelfCheck.run();
      Access.overrideModules(instrumentation);
    } catch (RuntimeException | LinkageError | InternalError e) {
      Throwable found = e instanceof ExceptionInInitializerError ? e.getCause() : e;
      throw new UnsupportedOperationException(
          "this JDK (" + Runtime.version() + ") is not supported; use 17 to 25. Found: " + found,
          e);
    }
    NamedJar.requireInUse();
    ClassFiles.use(instrumentation);
    JdkPatches.use(instrumentation);
    instrumentation.addTransformer(new Surroundings());
    // A user's policy is a class like any other, and may load classes that need weaving.
    Weaver weaver = new Weaver(settings.markers());
    instrumentation.addTransformer(weaver);
    List<Class<?>> early = applicationClasses(instrumentation);
    Policy policy = Policies.named(settings.policy());
    UnknownProperties.warn(Policies.isBuiltIn(policy));
    Observer observer = Observers.chosenBy(settings);
    Installation.install(
        policy,
        observer,
        settings.rerun(),
        Engines.fastPath(settings, policy, observer),
        Engines.pin());
    if (!early.isEmpty()) {
      weaveLate(early, weaver, settings.markers(), instrumentation);
    }
    FlightEvents.awaitRecorder(instrumentation);
    UnmatchedPatterns.reportAtExit(settings.markers(), instrumentation);
  }

  private static List<Class<?>> applicationClasses(Instrumentation instrumentation) {
    List<Class<?>> classes = new ArrayList<>();
    for (Class<?> loaded : instrumentation.getAllLoadedClasses()) {
      if (!ClassFiles.isPlatform(loaded.getClassLoader())) {
        classes.add(loaded);
      }
    }
    return classes;
  }

  private static void weaveLate(
      List<Class<?>> early, Weaver weaver, Markers markers, Instrumentation instrumentation) {
    List<String> failures = EarlyClasses.weave(early, weaver, markers, instrumentation);
    if (!failures.isEmpty()) {
      throw new UnsupportedOperationException(
          "cannot weave classes that were loaded before the agent: "
              + String.join(", ", failures)
              + ". Make this agent the JVM's first -javaagent");
    }
  }
}
