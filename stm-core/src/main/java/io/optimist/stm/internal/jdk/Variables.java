package io.optimist.stm.internal.jdk;

import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.Objects;

/** Tells what memory one of the JDK's variable handles stands for. */
public final class Variables {
  private static final long NONE = -1;

  private static final ClassValue<Layout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          return new Layout(type);
        }
      };

  private Variables() {}

  /** What a handle's coordinates lead to. */
  public enum Kind {
    FIELD,
    STATIC_FIELD,
    ELEMENT,
    /** Several bytes of an array or a buffer. */
    BYTES,
    /** A memory segment, or whatever a combinator makes of them. */
    OTHER
  }

  public static Kind kind(VarHandle handle) {
    return LAYOUTS.get(direct(handle).getClass()).kind;
  }

  /** Returns the offset of a field, static or not. */
  public static long offset(VarHandle handle) {
    Object direct = direct(handle);
    return Memory.getLong(direct, LAYOUTS.get(direct.getClass()).offset);
  }

  /** Returns the class of a static field. */
  public static Class<?> declaringClass(VarHandle handle) {
    Object direct = direct(handle);
    long place = LAYOUTS.get(direct.getClass()).base;
    return (Class<?>) Objects.requireNonNull(Memory.getReference(direct, place));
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
    final Kind kind;

    Layout(Class<?> type) {
      offset = find(type, "fieldOffset");
      base = find(type, "base");
      wrapped = type.getName().endsWith("LazyInitializingVarHandle") ? find(type, "target") : NONE;
      String name = type.getName();
      if (offset != NONE) {
        kind = base == NONE ? Kind.FIELD : Kind.STATIC_FIELD;
      } else if (name.startsWith("java.lang.invoke.VarHandleByteArrayAs")) {
        kind = Kind.BYTES;
      } else {
        kind = name.endsWith("$Array") ? Kind.ELEMENT : Kind.OTHER;
      }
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
