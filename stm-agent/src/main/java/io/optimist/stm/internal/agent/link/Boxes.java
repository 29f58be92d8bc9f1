package io.optimist.stm.internal.agent.link;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The conversions of boxed primitives that reflection and method handles make. */
final class Boxes {
  /** Each widens to those after it. A {@code char} widens as a {@code short} does. */
  private static final List<Class<?>> NUMBERS =
      List.of(byte.class, short.class, int.class, long.class, float.class, double.class);

  private static final List<Class<?>> BOXES =
      List.of(Byte.class, Short.class, Integer.class, Long.class, Float.class, Double.class);

  private Boxes() {}

  /** Returns whether reflection accepts the value for a variable of this type. */
  static boolean fits(@Nullable Object value, Class<?> type) {
    if (!type.isPrimitive()) {
      return value == null || type.isInstance(value);
    }
    if (value instanceof Boolean || value instanceof Character) {
      return widens(value instanceof Boolean ? boolean.class : char.class, type);
    }
    int rank = value == null ? -1 : BOXES.indexOf(value.getClass());
    return rank >= 0 && widens(NUMBERS.get(rank), type);
  }

  static boolean widens(Class<?> from, Class<?> to) {
    int rank = NUMBERS.indexOf(from == char.class ? short.class : from);
    return from == to || (rank >= 0 && NUMBERS.indexOf(to) > rank);
  }

  /** Boxes the value as the type's own, which for less than an {@code int} may narrow it. */
  static @Nullable Object convert(@Nullable Object value, Class<?> type) {
    if (!type.isPrimitive() || value == null) {
      return value;
    }
    Number number = (Number) toBasic(value);
    return switch (type.descriptorString().charAt(0)) {
      case 'Z' -> (number.intValue() & 1) != 0;
      case 'B' -> number.byteValue();
      case 'C' -> (char) number.intValue();
      case 'S' -> number.shortValue();
      case 'I' -> number.intValue();
      case 'J' -> number.longValue();
      case 'F' -> number.floatValue();
      default -> number.doubleValue();
    };
  }

  /** Boxes a value of this type as the JVM holds it, where nothing is less than an {@code int}. */
  static @Nullable Object toBasic(@Nullable Object value, Class<?> type) {
    return type.isPrimitive() && value != null ? toBasic(value) : value;
  }

  private static Object toBasic(Object box) {
    if (box instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    if (box instanceof Character letter) {
      return (int) letter;
    }
    return box instanceof Byte || box instanceof Short ? (Object) ((Number) box).intValue() : box;
  }
}
