package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.jdk.Memory;
import java.lang.ref.WeakReference;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a {@code DateTimeFormatter} is a value. It never changes, but it may hold a field
 * or a chronology of the user's, whose code it then calls.
 */
final class Formatters {
  private static final int REMEMBERED = 256;

  /** Some formatters known to be values, by identity hash. A race costs only another search. */
  private static final @Nullable WeakReference<?>[] VALUES = new WeakReference<?>[REMEMBERED];

  private Formatters() {}

  static boolean isValue(DateTimeFormatter formatter) {
    int slot = System.identityHashCode(formatter) & (REMEMBERED - 1);
    WeakReference<?> known = VALUES[slot];
    if (known != null && known.get() == formatter) {
      return true;
    }
    if (holdsUserCode(formatter)) {
      return false;
    }
    VALUES[slot] = new WeakReference<>(formatter);
    return true;
  }

  /** The formatter's own parts form a tree. What they refer to elsewhere is a leaf. */
  private static boolean holdsUserCode(@Nullable Object part) {
    if (part == null) {
      return false;
    }
    if (!ClassFiles.isPlatform(part.getClass().getClassLoader())) {
      return true;
    }
    if (part instanceof Object[] parts) {
      return anyHoldsUserCode(Arrays.asList(parts));
    }
    if (part instanceof Set<?> resolverFields) {
      return anyHoldsUserCode(resolverFields);
    }
    for (Class<?> type = part.getClass(); isPartOfFormatter(type); ) {
      for (FieldInfo field : ClassInfo.of(type).fields()) {
        if (field.isFinal()
            && !field.isStatic()
            && field.kind() == Memory.REFERENCE
            && holdsUserCode(Memory.getReference(part, field.offset()))) {
          return true;
        }
      }
      type = Objects.requireNonNull(type.getSuperclass());
    }
    return false;
  }

  private static boolean anyHoldsUserCode(Collection<?> parts) {
    for (Object part : parts) {
      if (holdsUserCode(part)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isPartOfFormatter(Class<?> type) {
    return type.getName().startsWith(DateTimeFormatter.class.getName());
  }
}
