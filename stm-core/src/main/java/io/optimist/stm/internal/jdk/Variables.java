package io.optimist.stm.internal.jdk;

import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells which field one of the JDK's variable handles or field updaters stands for. */
public final class Variables {
  /** What {@link #offset} returns for one that stands for no field. */
  public static final long NONE = -1;

  private static final ClassValue<Layout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          return new Layout(type);
        }
      };

  private Variables() {}

  public static long offset(Object accessor) {
    Object direct = direct(accessor);
    long place = LAYOUTS.get(direct.getClass()).offset;
    return place == NONE ? NONE : Memory.getLong(direct, place);
  }

  /** Returns the class of a static field, or null for any other variable. */
  public static @Nullable Class<?> declaringClass(VarHandle handle) {
    Object direct = direct(handle);
    long place = LAYOUTS.get(direct.getClass()).base;
    return place != NONE && Memory.getReference(direct, place) instanceof Class<?> type
        ? type
        : null;
  }

  /** From JDK 22 on, a handle is wrapped if its class was not initialised when it was made. */
  private static Object direct(Object accessor) {
    long place = LAYOUTS.get(accessor.getClass()).wrapped;
    return place == NONE ? accessor : Objects.requireNonNull(Memory.getReference(accessor, place));
  }

  /** Where one class of accessors keeps each part. */
  private static final class Layout {
    final long offset;
    final long base;
    final long wrapped;

    Layout(Class<?> type) {
      offset = find(type, VarHandle.class.isAssignableFrom(type) ? "fieldOffset" : "offset");
      base = find(type, "base");
      wrapped = type.getName().endsWith("LazyInitializingVarHandle") ? find(type, "target") : NONE;
    }

    private static long find(Class<?> start, String name) {
      for (Class<?> type = start;
          type != null && type.getClassLoader() == null;
          type = type.getSuperclass()) {
        for (Field field : type.getDeclaredFields()) {
          if (field.getName().equals(name)) {
            return Memory.fieldOffset(type, name);
          }
        }
      }
      return NONE;
    }
  }
}
