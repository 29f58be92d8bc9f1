package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.jdk.Classes;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;

/** Lets a model call the very method that it stands in for, whatever overrides or hides it. */
final class Originals {
  private Originals() {}

  static MethodHandle find(Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
    try {
      return Classes.lookupIn(owner)
          .findSpecial(owner, name, MethodType.methodType(result, parameters), owner);
    } catch (ReflectiveOperationException e) {
      throw lacking(owner, name, e);
    }
  }

  static MethodHandle findStatic(
      Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
    try {
      return Classes.lookupIn(owner)
          .findStatic(owner, name, MethodType.methodType(result, parameters));
    } catch (ReflectiveOperationException e) {
      throw lacking(owner, name, e);
    }
  }

  /** Finds a hidden method to be called as the JDK calls it, with the receiver's override. */
  static MethodHandle findVirtual(
      Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
    try {
      return Classes.lookupIn(owner)
          .findVirtual(owner, name, MethodType.methodType(result, parameters));
    } catch (ReflectiveOperationException e) {
      throw lacking(owner, name, e);
    }
  }

  private static IllegalStateException lacking(Class<?> owner, String name, Exception cause) {
    return new IllegalStateException("this JDK lacks " + owner.getName() + "#" + name, cause);
  }
}
