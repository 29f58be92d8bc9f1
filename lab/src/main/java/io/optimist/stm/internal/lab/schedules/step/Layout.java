package io.optimist.stm.internal.lab.schedules.step;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.lab.schedules.model.Refusal;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fields of a class, read by offset so that the JDK's classes are open too. */
public final class Layout {
  private static final Set<String> KEY_NAMES = Set.of("key", "value", "val", "element", "item");
  private static final ClassValue<Layout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          return new Layout(type);
        }
      };

  private final List<Slot> instanceFields = new ArrayList<>();
  private final List<Slot> staticFields = new ArrayList<>();

  /** One field. */
  public record Slot(String name, Class<?> type, boolean isFinal, long offset) {
    /** Returns the value, boxed if it is a primitive. */
    public @Nullable Object read(Object holder) {
      if (!type.isPrimitive()) {
        return Memory.getReference(holder, offset);
      }
      return switch (type.getName()) {
        case "boolean" -> Memory.getBits(holder, offset, Memory.BYTE) != 0;
        case "byte" -> Memory.getBits(holder, offset, Memory.BYTE);
        case "char", "short" -> Memory.getBits(holder, offset, Memory.SHORT);
        case "int", "float" -> Memory.getBits(holder, offset, Memory.INT);
        default -> Memory.getLong(holder, offset);
      };
    }
  }

  private Layout(Class<?> type) {
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      for (Field field : owner.getDeclaredFields()) {
        int modifiers = field.getModifiers();
        if (field.isSynthetic() || (Modifier.isStatic(modifiers) && owner != type)) {
          continue;
        }
        long offset =
            Modifier.isStatic(modifiers)
                ? Memory.staticFieldOffset(owner, field.getName())
                : Memory.fieldOffset(owner, field.getName());
        Slot slot = new Slot(field.getName(), field.getType(), Modifier.isFinal(modifiers), offset);
        (Modifier.isStatic(modifiers) ? staticFields : instanceFields).add(slot);
      }
    }
  }

  /** Returns the fields of an object, or the static fields of a class. */
  public static List<Slot> of(Object holder) {
    return holder instanceof Class<?> type
        ? LAYOUTS.get(type).staticFields
        : LAYOUTS.get(holder.getClass()).instanceFields;
  }

  static Slot at(Object holder, long offset) {
    for (Slot slot : of(holder)) {
      if (slot.offset == offset) {
        return slot;
      }
    }
    throw new Refusal("a field of %s is hidden from reflection", holder.getClass().getName());
  }

  /** Guesses a node's key. Only its name in a timeline depends on the guess. */
  static Optional<Object> keyOf(Object node) {
    return of(node).stream()
        .sorted(Comparator.comparing(slot -> !KEY_NAMES.contains(slot.name)))
        .flatMap(slot -> Stream.<Object>ofNullable(slot.read(node)))
        .filter(value -> value instanceof Number)
        .findFirst();
  }
}
