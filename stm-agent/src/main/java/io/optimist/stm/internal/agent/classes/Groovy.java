package io.optimist.stm.internal.agent.classes;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Knows the parts of Groovy's runtime, by name. It fills a cache and runs the method that the
 * program asked for in one call, and nothing in its code tells the one from the other.
 *
 * <p>Metaclasses and call sites are its {@link Owner#DISPATCHER}. Closures, scripts and extension
 * methods are to Groovy what the JDK is to Java, and so are {@link Owner#PLATFORM}. The rest, such
 * as the compiler and the builders, is a library like any other.
 */
public final class Groovy {
  private static final String INTERNAL = "org.codehaus.groovy.";

  private static final Set<String> LIBRARIES =
      Set.of("GroovyClassLoader", "GroovyCodeSource", "GroovyShell", "ProxyGeneratorAdapter");

  /** Where a metaclass takes a property for a key of the program's map. */
  private static final Set<String> PROPERTY_ACCESSORS =
      Set.of("getProperty", "setProperty", "invokePropertyOrMissing");

  private Groovy() {}

  /** Returns null for a class that is owned as its namespace says. */
  static @Nullable Owner ownerOf(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    // A generated call site has no state, and is named after the class that it calls.
    return loader != null && isDispatcher(loader.getClass().getName())
        ? Owner.PLATFORM
        : ownerOf(type.getName());
  }

  public static boolean isDispatcher(String binaryName) {
    return ownerOf(binaryName) == Owner.DISPATCHER;
  }

  /** Returns whether the dispatcher calls this library only for needs of its own. */
  public static boolean servesDispatcher(Class<?> library) {
    String name = library.getName();
    return name.startsWith(INTERNAL)
        || name.startsWith("org.apache.groovy.")
        || name.startsWith("groovyjarjar");
  }

  /** Returns whether a method of the dispatcher makes this call of the JDK for the program. */
  public static boolean reachesTarget(String caller, String owner, String name) {
    return switch (owner) {
      case "java/lang/reflect/Method", "java/lang/invoke/MethodHandle" -> name.startsWith("invoke");
      case "java/lang/reflect/Constructor" -> name.equals("newInstance");
      case "java/lang/reflect/Field" -> name.startsWith("set") && !name.equals("setAccessible");
      case "java/util/Map" -> PROPERTY_ACCESSORS.contains(caller);
      default -> false;
    };
  }

  private static @Nullable Owner ownerOf(String binaryName) {
    int nested = binaryName.indexOf('$');
    String name = nested < 0 ? binaryName : binaryName.substring(0, nested);
    int dot = name.lastIndexOf('.');
    String simpleName = name.substring(dot + 1);
    if (name.startsWith(INTERNAL + "vmplugin.") || name.startsWith(INTERNAL + "reflection.")) {
      return simpleName.endsWith("GroovyMethods") ? Owner.PLATFORM : Owner.DISPATCHER;
    }
    return switch (name.substring(0, dot + 1)) {
      case INTERNAL + "runtime.callsite.", INTERNAL + "runtime.metaclass." -> Owner.DISPATCHER;
      case INTERNAL + "runtime.dgmimpl.",
          INTERNAL + "runtime.dgmimpl.arrays.",
          INTERNAL + "runtime.typehandling.",
          INTERNAL + "runtime.wrappers." ->
          Owner.PLATFORM;
      case INTERNAL + "runtime.", "groovy.lang." -> ownerInCore(simpleName);
      case "groovy.util." -> simpleName.equals("Expando") ? Owner.PLATFORM : null;
      default -> null;
    };
  }

  private static @Nullable Owner ownerInCore(String simpleName) {
    if (simpleName.contains("Meta")
        || simpleName.endsWith("MethodKey")
        || simpleName.equals("GroovyCategorySupport")
        || simpleName.equals("GroovySystem")) {
      return Owner.DISPATCHER;
    }
    return LIBRARIES.contains(simpleName) ? null : Owner.PLATFORM;
  }
}
