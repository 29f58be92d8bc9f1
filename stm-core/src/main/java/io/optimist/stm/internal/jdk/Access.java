package io.optimist.stm.internal.jdk;

import java.lang.instrument.Instrumentation;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Arranges the module system for the runtime, which lives in the boot loader's unnamed module. */
public final class Access {
  private static final String API = "io.optimist.stm";

  private Access() {}

  /** Exports the JDK's internals to the runtime, and to nobody else. */
  public static void grant(Instrumentation instrumentation) {
    Set<Module> runtime = Set.of(Access.class.getModule());
    instrumentation.redefineModule(
        Object.class.getModule(),
        runtime,
        Map.of(
            "jdk.internal.misc", runtime,
            "jdk.internal.access", runtime,
            "jdk.internal.reflect", runtime),
        Map.of(),
        Set.of(),
        Map.of());
  }

  /**
   * Makes the runtime stand in for a copy of it on the module path. The application's loader would
   * look there before it asks the boot loader, and find a runtime that no agent has started.
   */
  public static void overrideModules(Instrumentation instrumentation) {
    if (System.getProperty("jdk.module.path") == null) {
      return;
    }
    Set<Module> modules = ModuleLayer.boot().modules();
    Set<Module> runtime = Set.of(Access.class.getModule());
    for (Module copy : modules) {
      if (copy.getPackages().contains(API)) {
        modulesByPackage().keySet().removeAll(copy.getPackages());
        for (Module reader : modules) {
          if (reader.canRead(copy)) {
            instrumentation.redefineModule(reader, runtime, Map.of(), Map.of(), Set.of(), Map.of());
          }
        }
      }
    }
  }

  /** Does the same for a layer that the application made with the JDK's own loaders. */
  public static void overrideModulesOf(ModuleLayer layer) {
    for (Module copy : layer.modules()) {
      ClassLoader loader = copy.getClassLoader();
      if (loader != null
          && loader.getClass().getName().equals("jdk.internal.loader.Loader")
          && copy.getPackages().contains(API)) {
        long offset = Memory.fieldOffset(loader.getClass(), "localPackageToModule");
        Map<?, ?> local = (Map<?, ?>) Objects.requireNonNull(Memory.getReference(loader, offset));
        local.keySet().removeAll(copy.getPackages());
      }
    }
  }

  private static Map<?, ?> modulesByPackage() {
    Class<?> loaders =
        Objects.requireNonNull(
            Class.forName(Object.class.getModule(), "jdk.internal.loader.BuiltinClassLoader"));
    return (Map<?, ?>)
        Objects.requireNonNull(
            Memory.getReference(loaders, Memory.staticFieldOffset(loaders, "packageToModule")));
  }
}
