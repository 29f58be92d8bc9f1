package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.model.RawAccess;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Puts barriers around a method of {@code Unsafe} or its like, whose name says what it does to the
 * memory at a holder and an offset.
 */
final class UnsafeCalls {
  private final MethodType site;
  private final RawAccess access;

  private UnsafeCalls(MethodType site, RawAccess access) {
    this.site = site;
    this.access = access;
  }

  static MethodHandle of(MethodInfo method, TrackedCall call) {
    String name = method.name();
    Type[] parameters = Type.getArgumentTypes(method.descriptor());
    int first = 0;
    while (first + 1 < parameters.length && !isLocation(parameters, first)) {
      first++;
    }
    if (first + 1 >= parameters.length) {
      return Indirections.of(method, call);
    }
    int at = first + (method.isStatic() ? 0 : 1);
    var calls =
        new UnsafeCalls(
            call.type,
            new RawAccess(
                call + " in " + call.caller.getName(), isOrdered(name), call.isByApplication()));
    MethodHandle real = call.original();
    if (name.startsWith("copy")) {
      real = MethodHandles.foldArguments(real, calls.onRange("write", at + 2, at + 4));
      return Handles.around(calls.onRange("read", at, at + 4), real);
    }
    if (name.equals("setMemory")) {
      return MethodHandles.foldArguments(real, calls.onRange("write", at, at + 2));
    }
    if (name.equals("vectorizedMismatch")) {
      return Handles.around(calls.onBoth(at), real);
    }
    return name.startsWith("get") && !name.startsWith("getAnd")
        ? Handles.around(calls.onValue("read", at, Type.getReturnType(method.descriptor())), real)
        : MethodHandles.foldArguments(real, calls.onValue("write", at, parameters[first + 2]));
  }

  static void read(
      RawAccess access, @Nullable Object holder, long offset, long bytes, Transaction transaction) {
    access.read(holder, offset, bytes, transaction);
  }

  static void write(
      RawAccess access, @Nullable Object holder, long offset, long bytes, Transaction transaction) {
    access.write(holder, offset, bytes, transaction);
  }

  static void readBoth(
      RawAccess access,
      @Nullable Object one,
      long oneOffset,
      @Nullable Object other,
      long otherOffset,
      int length,
      int sizeShift,
      Transaction transaction) {
    access.read(one, oneOffset, (long) length << sizeShift, transaction);
    access.read(other, otherOffset, (long) length << sizeShift, transaction);
  }

  static boolean isLocation(Type[] parameters, int at) {
    return parameters[at].equals(Type.getType(Object.class))
        && parameters[at + 1].equals(Type.LONG_TYPE);
  }

  static boolean isOrdered(String name) {
    return name.startsWith("put")
        ? name.startsWith("putOrdered")
            || name.endsWith("Volatile")
            || name.endsWith("Release")
            || name.endsWith("Opaque")
        : !name.startsWith("copy") && !name.equals("setMemory");
  }

  private MethodHandle onValue(String barrier, int holder, Type value) {
    long bytes = 1L << Memory.sizeShift(FieldInfo.kindOf(value.getDescriptor()));
    return atSite(
        MethodHandles.insertArguments(find(barrier), 2, bytes), holder, holder + 1, last());
  }

  private MethodHandle onRange(String barrier, int holder, int bytes) {
    return atSite(find(barrier), holder, holder + 1, bytes, last());
  }

  private MethodHandle onBoth(int at) {
    MethodHandle barrier =
        Handles.findStatic(
            UnsafeCalls.class,
            "readBoth",
            void.class,
            RawAccess.class,
            Object.class,
            long.class,
            Object.class,
            long.class,
            int.class,
            int.class,
            Transaction.class);
    return atSite(barrier.bindTo(access), at, at + 1, at + 2, at + 3, at + 4, at + 5, last());
  }

  private MethodHandle find(String barrier) {
    return Handles.findStatic(
            UnsafeCalls.class,
            barrier,
            void.class,
            RawAccess.class,
            Object.class,
            long.class,
            long.class,
            Transaction.class)
        .bindTo(access);
  }

  /** Has the barrier take all the site's arguments, and use these. */
  private MethodHandle atSite(MethodHandle barrier, int... used) {
    return MethodHandles.permuteArguments(barrier, site.changeReturnType(void.class), used);
  }

  private int last() {
    return site.parameterCount() - 1;
  }
}
