package io.optimist.stm.internal.agent.report;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.classes.Owner;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.scope.ApplicationFields;
import io.optimist.stm.internal.runtime.word.Shape;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * Names locations in the user's terms. A label is an {@code int}: the number of a field, that with
 * a flag for what the field leads to, or a negative number that stands for a type.
 *
 * <p>The inside of a collection, an array or a library's object is named after the application's
 * field by which it was last reached. Each read of a reference passes that label on to the object
 * that it yields. Objects are known by their identity hash, in tables that forget on a collision.
 */
final class Labels {
  static final String UNKNOWN = "(unknown)";

  private static final int CONTENTS = Shape.LAST_FIELD + 1;
  private static final int KEPT = 1 << 16;

  /** Whether an instance may have mutable state that the application has not declared. */
  private static final ClassValue<Boolean> HAS_FOREIGN_STATE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          Class<?> parent = type.getSuperclass();
          if (parent == null
              || type == Record.class
              || type == Enum.class
              || Catalogue.isValueClass(type)) {
            return false;
          }
          return type.isArray() || Owner.of(type) != Owner.APPLICATION || get(parent);
        }
      };

  private final Map<Integer, String> names = new ConcurrentHashMap<>();

  private final AtomicInteger lastTypeLabel = new AtomicInteger();

  /** Replaced, and never changed, so that an access needs no lock. */
  private volatile BitSet applicationFields = new BitSet();

  /** The objects that fields hold directly, apart so that their many parts cannot displace them. */
  private final AtomicLongArray wholes = new AtomicLongArray(KEPT);

  private final AtomicLongArray parts = new AtomicLongArray(KEPT);

  private final ClassValue<Integer> typeLabels =
      new ClassValue<>() {
        @Override
        protected Integer computeValue(Class<?> type) {
          int label = lastTypeLabel.decrementAndGet();
          String name = type.getTypeName();
          int nested = ClassFiles.isPlatform(type.getClassLoader()) ? name.indexOf('$') : -1;
          names.put(
              label,
              type.isArray() && nested < 0
                  ? "elements of " + name
                  : "contents of some " + (nested < 0 ? name : name.substring(0, nested)));
          return label;
        }
      };

  /** Loads what labelling needs, which the middle of an access is no place for. */
  Labels() {
    boolean unused = HAS_FOREIGN_STATE.get(Labels.class);
  }

  synchronized void nameField(int number, String name) {
    names.put(number, name);
    if (number > 0
        && number <= Shape.LAST_FIELD
        && ApplicationFields.contains(Shape.of(0, 0, number))) {
      BitSet more = (BitSet) applicationFields.clone();
      more.set(number);
      applicationFields = more;
    }
  }

  int of(Object holder, int shape) {
    int field = Shape.field(shape);
    if (Shape.scheme(shape) == Shape.STATIC || applicationFields.get(field)) {
      return field;
    }
    int hash = System.identityHashCode(holder);
    int label = find(wholes, hash);
    label = label == 0 ? find(parts, hash) : label;
    return label == 0 ? typeLabels.get(holder.getClass()) : label;
  }

  /** Passes the label of a location that is being read on to the object that it refers to. */
  void follow(Object holder, long offset, int shape, int label) {
    Object value = Shape.kind(shape) == Memory.REFERENCE ? peek(holder, offset, shape) : null;
    if (value == null || label == 0 || !HAS_FOREIGN_STATE.get(value.getClass())) {
      return;
    }
    int hash = System.identityHashCode(value);
    if (label > 0) {
      put(label < CONTENTS ? wholes : parts, hash, label | CONTENTS);
    } else if (find(parts, hash) == 0) {
      put(parts, hash, label); // An iterator has only a type, and must not erase a field.
    }
  }

  String nameOf(int label) {
    return label >= CONTENTS
        ? "contents of " + nameOf(label - CONTENTS)
        : names.getOrDefault(label, UNKNOWN);
  }

  /** An index has not been checked yet. */
  private static @Nullable Object peek(Object holder, long offset, int shape) {
    if (Shape.scheme(shape) != Shape.ELEMENT) {
      return Memory.getReference(holder, offset);
    }
    int index = Memory.elementIndex(Memory.REFERENCE, offset);
    return holder instanceof Object[] array && index >= 0 && index < array.length
        ? array[index]
        : null;
  }

  private static int find(AtomicLongArray table, int hash) {
    long entry = table.getOpaque(hash & (KEPT - 1));
    return (int) (entry >> Integer.SIZE) == hash ? (int) entry : 0;
  }

  private static void put(AtomicLongArray table, int hash, int label) {
    if (find(table, hash) != label) {
      table.setOpaque(
          hash & (KEPT - 1), (long) hash << Integer.SIZE | Integer.toUnsignedLong(label));
    }
  }
}
