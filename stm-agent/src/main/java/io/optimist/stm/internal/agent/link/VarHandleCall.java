package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.model.RawAccess;
import io.optimist.stm.internal.barrier.Elements;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jdk.Variables;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.entry.Initialisers;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One use of a variable handle. It finds the memory that the handle and its coordinates stand for,
 * and applies the barriers. Coordinates that do not fit are left for the handle to refuse.
 */
final class VarHandleCall {
  private static final long BUFFER_ARRAY = Memory.fieldOffset(ByteBuffer.class, "hb");
  private static final long BUFFER_START = Memory.fieldOffset(Buffer.class, "address");
  private static final long BUFFER_LIMIT = Memory.fieldOffset(Buffer.class, "limit");

  private final RawAccess access;
  private final boolean reads;

  VarHandleCall(String mode, boolean byApplication) {
    access =
        new RawAccess("java.lang.invoke.VarHandle#" + mode, !mode.equals("set"), byApplication);
    reads = mode.startsWith("get") && !mode.startsWith("getAnd");
  }

  static boolean isAccessMode(String method) {
    for (VarHandle.AccessMode mode : VarHandle.AccessMode.values()) {
      if (mode.methodName().equals(method)) {
        return true;
      }
    }
    return false;
  }

  static MethodHandle link(String mode, TrackedCall call) {
    var use = new VarHandleCall(mode, call.isByApplication());
    MethodHandle barrier =
        Handles.findStatic(
                VarHandleCall.class,
                "apply",
                void.class,
                VarHandleCall.class,
                Object[].class,
                Transaction.class)
            .bindTo(use)
            .asCollector(0, Object[].class, call.type.parameterCount() - 1)
            .asType(call.type.changeReturnType(void.class));
    return use.reads
        ? Handles.around(barrier, call.original())
        : MethodHandles.foldArguments(call.original(), barrier);
  }

  /** Returns whether the barriers have to be applied after the access too. */
  boolean reads() {
    return reads;
  }

  /** Takes the handle, and then its coordinates. */
  @Hidden
  static void apply(VarHandleCall use, @Nullable Object[] site, Transaction transaction)
      throws Throwable {
    if (!(site[0] instanceof VarHandle handle)) {
      return;
    }
    Variables.Kind kind = Variables.kind(handle);
    Object holder = site.length > 1 ? site[1] : null;
    if (kind == Variables.Kind.OTHER) {
      use.access.untrackable(transaction);
    } else if (kind == Variables.Kind.STATIC_FIELD) {
      Class<?> declaring = Variables.declaringClass(handle);
      Initialisers.initialise(declaring);
      use.touch(declaring, Variables.offset(handle), 1, transaction);
    } else if (holder != null && kind == Variables.Kind.FIELD) {
      use.touch(holder, Variables.offset(handle), 1, transaction);
    } else if (holder != null && site.length > 2 && Boxes.fits(site[2], int.class)) {
      int index =
          site[2] instanceof Integer exact
              ? exact
              : (Integer) Objects.requireNonNull(Boxes.convert(site[2], int.class));
      if (kind == Variables.Kind.ELEMENT) {
        use.touchElement(holder, index, transaction);
      } else {
        use.touchBytes(holder, index, 1 << Memory.sizeShift(kindOf(handle.varType())), transaction);
      }
    }
  }

  private void touchElement(Object array, int index, Transaction transaction) {
    if (array.getClass().isArray() && index >= 0 && index < Elements.length(array)) {
      int kind = kindOf(array.getClass().getComponentType());
      touch(array, Memory.elementOffset(kind, index), 1, transaction);
    }
  }

  private void touchBytes(Object holder, int index, int bytes, Transaction transaction) {
    if (holder instanceof byte[] array && index >= 0 && index <= array.length - bytes) {
      touch(array, Memory.elementOffset(Memory.BYTE, index), bytes, transaction);
    } else if (holder instanceof ByteBuffer buffer) {
      access.read(buffer, BUFFER_LIMIT, 1, transaction);
      if (index >= 0 && index <= buffer.capacity() - bytes) {
        long offset = Memory.getLong(buffer, BUFFER_START) + index;
        touch(Memory.getReference(buffer, BUFFER_ARRAY), offset, bytes, transaction);
      }
    }
  }

  private void touch(@Nullable Object holder, long offset, int bytes, Transaction transaction) {
    if (reads) {
      access.read(holder, offset, bytes, transaction);
    } else {
      access.write(holder, offset, bytes, transaction);
    }
  }

  private static int kindOf(Class<?> type) {
    return type.isPrimitive() ? FieldInfo.kindOf(type.descriptorString()) : Memory.REFERENCE;
  }
}
