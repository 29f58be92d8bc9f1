package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.barrier.Fields;
import io.optimist.stm.internal.barrier.Volatiles;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.entry.Initialisers;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The barriers for a field that is chosen at run time. The holder of a static one is its class. */
final class BoxedFields {
  private BoxedFields() {}

  /** Returns null for a field that the agent has added, or of a class without a file. */
  static @Nullable FieldInfo find(Class<?> declaring, String name, Class<?> type) {
    return ClassInfo.of(declaring).field(name, type.descriptorString());
  }

  /** Initialises the class of a static field, as an instruction would. */
  @Hidden
  static void initialise(FieldInfo field) throws Throwable {
    Class<?> declaring = field.declaring().type();
    if (!Classes.isInitialized(declaring)) {
      StackRoom.forLinking();
      Initialisers.initialise(declaring);
    }
  }

  @Hidden
  static @Nullable Object read(
      FieldInfo field, Object holder, Class<?> type, Transaction transaction) {
    boolean tracked = Catalogue.isTracked(field) && !field.isFinal();
    // A handle may ask for any ordering, and a volatile read gives them all.
    if (field.kind() != Memory.REFERENCE) {
      long bits = Volatiles.readBits(holder, field.offset(), field.shape(), tracked, transaction);
      return Boxes.convert(fromBits(bits, field.kind()), type);
    }
    Object value =
        Volatiles.readReference(holder, field.offset(), field.shape(), tracked, transaction);
    transaction.search.reachedByReflection(value);
    return value;
  }

  /** Takes a value that is boxed as the field's type. */
  @Hidden
  static void write(
      FieldInfo field, Object holder, @Nullable Object value, Transaction transaction) {
    if (field.isVolatile() && Catalogue.isTracked(field)) {
      Fields.beforeVolatileWrite(
          holder, field.shape(), "a write to the volatile field " + field, transaction);
    }
    beforeWrite(field, holder, transaction);
    Memory.releaseFence();
    if (field.kind() == Memory.REFERENCE) {
      Memory.putReference(holder, field.offset(), value);
    } else {
      Memory.putBits(holder, field.offset(), field.kind(), toBits(Objects.requireNonNull(value)));
    }
    if (field.isVolatile()) {
      Memory.fullFence();
    }
  }

  /** Locks the field and saves its value, so that whoever writes it next can be undone. */
  static void beforeWrite(FieldInfo field, Object holder, Transaction transaction) {
    if (Catalogue.isTracked(field)) {
      Fields.beforeUpdate(holder, field.offset(), field.shape(), transaction);
    }
  }

  private static Object fromBits(long bits, int kind) {
    return switch (kind) {
      case Memory.FLOAT -> Float.intBitsToFloat((int) bits);
      case Memory.DOUBLE -> Double.longBitsToDouble(bits);
      default -> bits;
    };
  }

  private static long toBits(Object box) {
    if (box instanceof Float single) {
      return Float.floatToRawIntBits(single);
    }
    return box instanceof Double wide
        ? Double.doubleToRawLongBits(wide)
        : (Long) Objects.requireNonNull(Boxes.convert(box, long.class));
  }
}
