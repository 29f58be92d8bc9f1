package io.optimist.stm.internal.agent.classes;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * Resolves and selects members as sections 5.4.3 to 5.4.6 of the JVM specification do. Where the
 * JVM would throw, as for an owner that is missing, these return null, and the caller lets the JVM
 * throw.
 */
public final class Members {
  private static final int NOT_INHERITED = Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE;

  private Members() {}

  /** Returns the name in a class's own file, which for a hidden class lacks the suffix. */
  public static String internalName(Class<?> type) {
    String name = type.getName();
    return (type.isHidden() ? name.substring(0, name.indexOf('/')) : name).replace('.', '/');
  }

  /** Loads the class that an instruction of {@code host} names, without initialising it. */
  public static Class<?> load(Class<?> host, String internalName) {
    return host.isHidden() && internalName.equals(internalName(host))
        ? host
        : loadByName(host, internalName);
  }

  /** Loads a class that a descriptor names, which is never a hidden one. */
  public static Class<?> loadByName(Class<?> host, String internalName) {
    try {
      return Class.forName(internalName.replace('/', '.'), false, host.getClassLoader());
    } catch (ClassNotFoundException e) {
      NoClassDefFoundError error = new NoClassDefFoundError(internalName);
      error.initCause(e);
      throw error;
    }
  }

  /** Acts as {@link #load}, but returns null for a class that is missing or broken. */
  public static @Nullable Class<?> tryLoad(Class<?> host, String internalName) {
    try {
      return load(host, internalName);
    } catch (LinkageError e) {
      return null;
    }
  }

  /** Returns whether two classes are in one run-time package: of the same name and loader. */
  public static boolean sharePackage(Class<?> one, Class<?> other) {
    return one.getClassLoader() == other.getClassLoader()
        && one.getPackageName().equals(other.getPackageName());
  }

  /**
   * Tells by the name alone, without loading the class, whether it may share the host's package.
   */
  public static boolean maySharePackage(Class<?> host, String internalName) {
    String path = internalName.substring(0, Math.max(0, internalName.lastIndexOf('/')));
    return path.replace('/', '.').equals(host.getPackageName());
  }

  /** Returns the field that an instruction of {@code host} uses, or null if it would throw. */
  public static @Nullable FieldInfo usedField(
      Class<?> host, @Nullable Class<?> owner, String name, String descriptor) {
    FieldInfo field = resolveField(owner, name, descriptor);
    return owner != null && field != null && Rights.mayUse(host, owner, field) ? field : null;
  }

  /** Returns the method that an instruction of {@code host} calls, or null if it would throw. */
  public static @Nullable MethodInfo usedMethod(
      Class<?> host, @Nullable Class<?> owner, String name, String descriptor) {
    MethodInfo method = resolveMethod(owner, name, descriptor);
    return owner != null && method != null && Rights.mayUse(host, owner, method) ? method : null;
  }

  public static @Nullable FieldInfo resolveField(
      @Nullable Class<?> owner, String name, String descriptor) {
    if (owner == null) {
      return null;
    }
    FieldInfo found = ClassInfo.of(owner).field(name, descriptor);
    if (found != null) {
      return found;
    }
    for (Class<?> face : owner.getInterfaces()) {
      found = resolveField(face, name, descriptor);
      if (found != null) {
        return found;
      }
    }
    return resolveField(owner.getSuperclass(), name, descriptor);
  }

  public static @Nullable MethodInfo resolveMethod(
      @Nullable Class<?> owner, String name, String descriptor) {
    if (owner == null) {
      return null;
    }
    if (name.equals("<init>")) {
      return ClassInfo.of(owner).method(name, descriptor);
    }
    for (Class<?> type = owner; type != null; type = type.getSuperclass()) {
      MethodInfo found = ClassInfo.of(type).method(name, descriptor);
      if (found != null) {
        return found;
      }
    }
    MethodInfo ofObject = ClassInfo.of(Object.class).method(name, descriptor);
    if (ofObject != null && ofObject.is(Opcodes.ACC_PUBLIC)) {
      return ofObject;
    }
    List<MethodInfo> candidates = mostSpecific(owner, name, descriptor);
    MethodInfo concrete = onlyConcrete(candidates);
    return concrete != null || candidates.isEmpty() ? concrete : candidates.get(0);
  }

  /** Returns the method that a virtual call of {@code resolved} runs on the given class. */
  public static @Nullable MethodInfo select(Class<?> receiver, MethodInfo resolved) {
    boolean visible = resolved.is(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED);
    for (Class<?> type = receiver; type != null; type = type.getSuperclass()) {
      MethodInfo found = ClassInfo.of(type).method(resolved.name(), resolved.descriptor());
      if (found != null && !found.is(NOT_INHERITED) && (visible || overrides(found, resolved))) {
        return found;
      }
    }
    return onlyConcrete(mostSpecific(receiver, resolved.name(), resolved.descriptor()));
  }

  /** A package-private method is overridden from its package, or by way of one that is. */
  private static boolean overrides(MethodInfo lower, MethodInfo upper) {
    Class<?> below = lower.declaring().type();
    Class<?> above = upper.declaring().type();
    if (upper.is(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED) || sharePackage(below, above)) {
      return true;
    }
    for (Class<?> type = below.getSuperclass(); type != above; type = type.getSuperclass()) {
      MethodInfo between = ClassInfo.of(type).method(upper.name(), upper.descriptor());
      if (between != null
          && !between.is(NOT_INHERITED)
          && overrides(lower, between)
          && overrides(between, upper)) {
        return true;
      }
    }
    return false;
  }

  private static List<MethodInfo> mostSpecific(Class<?> type, String name, String descriptor) {
    Set<Class<?>> interfaces = new LinkedHashSet<>();
    collectInterfaces(type, interfaces);
    List<MethodInfo> declared = new ArrayList<>();
    for (Class<?> face : interfaces) {
      MethodInfo method = ClassInfo.of(face).method(name, descriptor);
      if (method != null && !method.is(NOT_INHERITED)) {
        declared.add(method);
      }
    }
    List<MethodInfo> specific = new ArrayList<>(declared);
    for (MethodInfo upper : declared) {
      for (MethodInfo lower : declared) {
        if (lower != upper && upper.declaring().type().isAssignableFrom(lower.declaring().type())) {
          specific.remove(upper);
        }
      }
    }
    return specific;
  }

  private static void collectInterfaces(Class<?> start, Set<Class<?>> interfaces) {
    for (Class<?> type = start; type != null; type = type.getSuperclass()) {
      for (Class<?> face : type.getInterfaces()) {
        if (interfaces.add(face)) {
          collectInterfaces(face, interfaces);
        }
      }
    }
  }

  private static @Nullable MethodInfo onlyConcrete(List<MethodInfo> methods) {
    MethodInfo only = null;
    for (MethodInfo method : methods) {
      if (!method.is(Opcodes.ACC_ABSTRACT)) {
        if (only != null) {
          return null;
        }
        only = method;
      }
    }
    return only;
  }
}
