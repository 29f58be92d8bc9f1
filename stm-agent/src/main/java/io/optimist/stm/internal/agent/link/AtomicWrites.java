package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Owner;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jdk.Variables;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.word.Shape;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Saves what a variable handle or a field updater is about to overwrite. The write itself is the
 * JDK's, and irrevocable, since code outside may act on it at once. Only the application's writes
 * are saved: a library that uses these shares its state with threads outside any transaction.
 */
final class AtomicWrites {
  private static final Set<String> READS = Set.of("get", "getVolatile", "getAcquire", "getOpaque");

  private AtomicWrites() {}

  static boolean isWrite(String accessMode) {
    return !READS.contains(accessMode);
  }

  static boolean isWritingMode(String method) {
    for (VarHandle.AccessMode mode : VarHandle.AccessMode.values()) {
      if (mode.methodName().equals(method)) {
        return isWrite(method);
      }
    }
    return false;
  }

  static boolean isUpdate(MethodInfo method) {
    Class<?> declaring = method.declaring().type();
    return (AtomicIntegerFieldUpdater.class.isAssignableFrom(declaring)
            || AtomicLongFieldUpdater.class.isAssignableFrom(declaring)
            || AtomicReferenceFieldUpdater.class.isAssignableFrom(declaring))
        && !method.isStatic()
        && method.descriptor().startsWith("(" + Signatures.OBJECT)
        && isWrite(method.name());
  }

  static MethodHandle ofVarHandle(MethodHandle real, Call call) {
    return preceded(real, "beforeVarHandle", call);
  }

  static MethodHandle ofUpdater(MethodHandle real, Call call) {
    return preceded(real, "beforeUpdater", call);
  }

  private static MethodHandle preceded(MethodHandle real, String name, Call call) {
    MethodHandle before =
        Handles.findStatic(
            AtomicWrites.class, name, void.class, boolean.class, Object[].class, Transaction.class);
    return MethodHandles.foldArguments(
        real,
        MethodHandles.insertArguments(before, 0, Owner.of(call.caller) == Owner.APPLICATION)
            .asCollector(0, Object[].class, call.type.parameterCount() - 1)
            .asType(call.type.changeReturnType(void.class)));
  }

  /** Takes the handle and then its coordinates. What does not fit is left for it to refuse. */
  static void beforeVarHandle(
      boolean byApplication, @Nullable Object[] site, Transaction transaction) {
    if (!(site[0] instanceof VarHandle handle)) {
      return;
    }
    List<Class<?>> coordinates = handle.coordinateTypes();
    if (coordinates.size() == 2 && site.length > 2) {
      if (byApplication
          && coordinates.get(0).isArray()
          && coordinates.get(0).isInstance(site[1])
          && Boxes.fits(site[2], int.class)) {
        int index = (Integer) Objects.requireNonNull(Boxes.convert(site[2], int.class));
        beforeElement(Objects.requireNonNull(site[1]), index, handle.varType(), transaction);
      }
    } else if (coordinates.isEmpty()) {
      Class<?> declaring = Variables.declaringClass(handle);
      if (declaring != null) {
        Classes.initialize(declaring);
        beforeField(byApplication, declaring, true, Variables.offset(handle), transaction);
      }
    } else if (coordinates.size() == 1
        && site.length > 1
        && coordinates.get(0).isInstance(site[1])) {
      beforeField(
          byApplication,
          Objects.requireNonNull(site[1]),
          false,
          Variables.offset(handle),
          transaction);
    }
  }

  static void beforeUpdater(
      boolean byApplication, @Nullable Object[] site, Transaction transaction) {
    if (site[0] != null && site[1] != null) {
      beforeField(byApplication, site[1], false, Variables.offset(site[0]), transaction);
    }
  }

  private static void beforeField(
      boolean byApplication,
      Object holder,
      boolean isStatic,
      long offset,
      Transaction transaction) {
    Class<?> type = isStatic ? (Class<?>) holder : holder.getClass();
    for (; type != null; type = isStatic ? null : type.getSuperclass()) {
      ClassInfo info = ClassInfo.of(type);
      for (FieldInfo field : info.fields()) {
        if (field.isStatic() == isStatic && field.offset() == offset) {
          if (byApplication || Owner.of(info.type()) == Owner.APPLICATION) {
            BoxedFields.beforeWrite(field, holder, transaction);
          }
          return;
        }
      }
    }
  }

  /** A view of a byte array writes several elements at once. */
  private static void beforeElement(
      Object array, int index, Class<?> written, Transaction transaction) {
    int kind = FieldInfo.kindOf(array.getClass().getComponentType().descriptorString());
    int count =
        kind == Memory.BYTE
            ? 1 << Memory.sizeShift(FieldInfo.kindOf(written.descriptorString()))
            : 1;
    if (index >= 0 && index <= Array.getLength(array) - count) {
      for (int i = index; i < index + count; i++) {
        transaction.prepareWrite(array, Memory.elementOffset(kind, i), kind | Shape.ELEMENT);
      }
    }
  }
}
