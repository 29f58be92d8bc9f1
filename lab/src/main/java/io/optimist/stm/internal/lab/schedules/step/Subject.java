package io.optimist.stm.internal.lab.schedules.step;

import static java.util.Objects.requireNonNull;

import io.optimist.stm.internal.lab.schedules.model.Event;
import io.optimist.stm.internal.lab.schedules.model.Operation;
import io.optimist.stm.internal.lab.schedules.model.Refusal;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** The set class under exploration, called by reflection so that it needs no interface. */
public final class Subject {
  private static final List<Class<?>> KEY_TYPES =
      List.of(int.class, long.class, Integer.class, Comparable.class, Object.class);

  private final Class<?> type;
  private final Constructor<?> constructor;
  private final Map<Operation.Type, Method> methods = new EnumMap<>(Operation.Type.class);

  /** Loads the class, and refuses it unless it has a constructor and the three methods. */
  public Subject(String className) {
    try {
      type = Class.forName(className);
    } catch (ClassNotFoundException e) {
      throw new Refusal(
          "no class %s; give its full name, and its place with --class-path", className);
    } catch (LinkageError e) {
      throw new Refusal(
          "%s cannot be loaded: %s", className, Objects.requireNonNullElse(e.getCause(), e));
    }
    constructor = findConstructor();
    methods.put(Operation.Type.CONTAINS, findMethod("contains"));
    methods.put(Operation.Type.INSERT, findMethod("insert", "add"));
    methods.put(Operation.Type.REMOVE, findMethod("remove", "delete"));
  }

  public String name() {
    return type.getName();
  }

  /** Returns a new, empty set. */
  public Object create() {
    try {
      return constructor.getParameterCount() == 0
          ? constructor.newInstance()
          : constructor.newInstance(Comparator.<Integer>naturalOrder());
    } catch (ReflectiveOperationException e) {
      throw new Refusal(
          "%s cannot be created: %s", name(), Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  /** Calls the operation, and returns its answer as an {@link Event} holds it. */
  String call(Object set, Operation operation) {
    try {
      return requireNonNull(methods.get(operation.type())).invoke(set, operation.key()).toString();
    } catch (InvocationTargetException e) {
      return "with " + e.getCause();
    } catch (IllegalAccessException e) {
      throw new Refusal("%s of %s cannot be called: %s", operation, name(), e.getMessage());
    }
  }

  /** Returns a quick way to call one of the set's methods. It refuses a set that throws. */
  public IntPredicate bind(Object set, Operation.Type operation) {
    MethodHandle method;
    try {
      method =
          MethodHandles.lookup()
              .unreflect(requireNonNull(methods.get(operation)))
              .bindTo(set)
              .asType(MethodType.methodType(boolean.class, int.class));
    } catch (IllegalAccessException e) {
      throw new Refusal("%s of %s cannot be called: %s", operation.word(), name(), e.getMessage());
    }
    return key -> {
      try {
        return (boolean) method.invokeExact(key);
      } catch (Throwable e) {
        throw new Refusal("%s of %s throws %s", new Operation(operation, key), name(), e);
      }
    };
  }

  private Constructor<?> findConstructor() {
    return Stream.of(type.getDeclaredConstructors())
        .filter(
            candidate ->
                candidate.getParameterCount() == 0
                    || List.of(candidate.getParameterTypes()).equals(List.of(Comparator.class)))
        .filter(Constructor::trySetAccessible)
        .min(Comparator.comparingInt(Constructor::getParameterCount))
        .orElseThrow(
            () ->
                new Refusal("%s needs a constructor that takes nothing, or a Comparator", name()));
  }

  private Method findMethod(String... names) {
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      Optional<Method> found =
          Stream.of(owner.getDeclaredMethods())
              .filter(method -> List.of(names).contains(method.getName()) && fits(method))
              .min(
                  Comparator.comparingInt(
                          (Method method) -> KEY_TYPES.indexOf(method.getParameterTypes()[0]))
                      .thenComparing(Method::getName));
      if (found.isPresent()) {
        return found.get();
      }
    }
    throw new Refusal("%s has no method boolean %s(int)", name(), String.join("(int) or ", names));
  }

  private static boolean fits(Method method) {
    return !Modifier.isStatic(method.getModifiers())
        && method.getReturnType() == boolean.class
        && method.getParameterCount() == 1
        && KEY_TYPES.contains(method.getParameterTypes()[0])
        && method.trySetAccessible();
  }
}
