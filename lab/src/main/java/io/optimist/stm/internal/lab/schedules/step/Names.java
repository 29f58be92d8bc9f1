package io.optimist.stm.internal.lab.schedules.step;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.lab.schedules.model.Access;
import io.optimist.stm.internal.lab.schedules.model.Value;
import io.optimist.stm.internal.runtime.word.Shape;
import java.lang.reflect.Array;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Names the objects of one set as they are met: {@code head} for what a final field of the set
 * holds, {@code X3} for the node with key 3, and {@code X3'} for another such node.
 */
final class Names {
  private static final String ROOT = "set";
  private static final int DEEPEST_PART = 2;

  private final IdentityHashMap<Object, Value> values = new IdentityHashMap<>();
  private final Set<String> taken = new HashSet<>();

  Names(Object set) {
    register(set, ROOT, true, 0);
  }

  /** Returns the location's name within its holder, with the value that it has now. */
  Access accessAt(Object holder, long offset, int shape) {
    Value named = of(holder);
    if (holder.getClass().isArray()) {
      int index = Memory.elementIndex(Shape.kind(shape), offset);
      boolean inside = index >= 0 && index < Array.getLength(holder);
      Value value = inside ? of(Array.get(holder, index)) : Value.scalar("out of bounds");
      return new Access(named, "[" + index + "]", value, value);
    }
    Layout.Slot slot = Layout.at(holder, offset);
    Value value = of(slot.read(holder));
    return new Access(named, slot.name(), value, value);
  }

  private Value of(@Nullable Object object) {
    if (object == null || isScalar(object)) {
      return Value.scalar(object);
    }
    if (object instanceof Class<?> type) {
      return Value.scalar(type.getSimpleName());
    }
    Value known = values.get(object);
    if (known != null) {
      return known;
    }
    String kind = object.getClass().isArray() ? "array" : object.getClass().getSimpleName();
    return register(object, Layout.keyOf(object).map(key -> "X" + key).orElse(kind), false, 0);
  }

  /** A fixed part of the set looks like no other object, since code can compare with it. */
  private Value register(Object object, String wanted, boolean fixed, int depth) {
    String name = wanted;
    while (!taken.add(name)) {
      name += "'";
    }
    Value value = new Value(name, fixed ? name : describe(object));
    values.put(object, value);
    for (Layout.Slot slot : Layout.of(object)) {
      Object part = slot.isFinal() && depth < DEEPEST_PART ? slot.read(object) : null;
      if (part != null
          && !isScalar(part)
          && !(part instanceof Class<?>)
          && !values.containsKey(part)) {
        register(
            part, name.equals(ROOT) ? slot.name() : name + "." + slot.name(), fixed, depth + 1);
      }
    }
    return value;
  }

  private static String describe(Object object) {
    StringJoiner appearance = new StringJoiner(" ").add(object.getClass().getName());
    if (object.getClass().isArray()) {
      appearance.add(Integer.toString(Array.getLength(object)));
    }
    for (Layout.Slot slot : Layout.of(object)) {
      Object content = slot.isFinal() ? slot.read(object) : null;
      if (content != null && isScalar(content)) {
        appearance.add(slot.name() + "=" + content);
      }
    }
    return appearance.toString();
  }

  private static boolean isScalar(Object object) {
    return object instanceof Number
        || object instanceof Boolean
        || object instanceof Character
        || object instanceof String
        || object instanceof Enum<?>;
  }
}
