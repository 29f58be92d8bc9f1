package io.optimist.stm.internal.jdk;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;

/** Finds what the JDK keeps to itself. */
final class Internals {
  private Internals() {}

  /** Finds a class by its full name or, in {@code java.lang.invoke}, by its simple one. */
  static Class<?> type(String name) {
    try {
      return Class.forName(name.contains(".") ? name : "java.lang.invoke." + name, false, null);
    } catch (ClassNotFoundException e) {
      throw unsupported(e);
    }
  }

  static MethodHandle function(String owner, String name, Class<?> result, Class<?>... parameters) {
    try {
      return Classes.trustedLookup()
          .findStatic(type(owner), name, MethodType.methodType(result, parameters));
    } catch (ReflectiveOperationException e) {
      throw unsupported(e);
    }
  }

  static MethodHandle method(String owner, String name, Class<?> result, Class<?>... parameters) {
    try {
      return Classes.trustedLookup()
          .findVirtual(type(owner), name, MethodType.methodType(result, parameters));
    } catch (ReflectiveOperationException e) {
      throw unsupported(e);
    }
  }

  static MethodHandle constructor(Class<?> owner, Class<?>... parameters) {
    try {
      return Classes.trustedLookup()
          .findConstructor(owner, MethodType.methodType(void.class, parameters));
    } catch (ReflectiveOperationException e) {
      throw unsupported(e);
    }
  }

  private static IllegalStateException unsupported(ReflectiveOperationException cause) {
    return new IllegalStateException(
        "this JDK (" + Runtime.version() + ") is not supported. Found: " + cause, cause);
  }
}
