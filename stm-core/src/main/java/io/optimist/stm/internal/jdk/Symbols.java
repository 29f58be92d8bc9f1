package io.optimist.stm.internal.jdk;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * Has the JVM resolve a member by name and descriptor, as it does for an instruction. Unlike
 * reflection and look-ups, that loads none of the classes in any descriptor. Nothing here checks
 * access.
 */
public final class Symbols {
  private static final int TRUSTED_MODE = -1;

  private Symbols() {}

  /**
   * Returns a field's offset: within an instance, or within the class if it is static.
   *
   * @param hasNamesake whether the class has another field of this name
   */
  public static long fieldOffset(
      Class<?> declaring, String name, String descriptor, boolean isStatic, boolean hasNamesake) {
    if (!hasNamesake) {
      try {
        return Memory.fieldOffset(declaring, name);
      } catch (InternalError | IllegalArgumentException refusesStaticFields) {
        // JDKs after 25 do. The other way generates code, which start-up is spared where it can be.
      }
    }
    int kind = isStatic ? MethodHandleInfo.REF_getStatic : MethodHandleInfo.REF_getField;
    Object member = resolve(kind, declaring, name, descriptor, Object.class);
    return (long) call(isStatic ? Natives.STATIC_OFFSET : Natives.INSTANCE_OFFSET, member);
  }

  /**
   * Returns a handle of a method or constructor that takes and returns any reference unchecked.
   *
   * @param kind one of the kinds of {@link MethodHandleInfo}
   * @param erased the descriptor with {@code Object} for each class
   */
  public static MethodHandle erasedHandle(
      int kind, Class<?> owner, String name, String descriptor, MethodType erased) {
    Object member = resolve(kind, owner, name, descriptor, erased);
    return (MethodHandle)
        (kind == MethodHandleInfo.REF_newInvokeSpecial
            ? call(Natives.CONSTRUCTOR_HANDLE, member)
            : call(Natives.METHOD_HANDLE, (byte) kind, owner, member, owner));
  }

  /** The JVM takes a member's type as text too, but the JDK's own code needs an object. */
  private static Object resolve(
      int kind, Class<?> owner, String name, String descriptor, Object erased) {
    long type = Memory.fieldOffset(Natives.MEMBER, "type");
    Object symbol = call(Natives.NEW_MEMBER, (byte) kind, owner, name, erased);
    Memory.putReference(symbol, type, descriptor);
    Object member = call(Natives.RESOLVE, symbol, null, TRUSTED_MODE, false);
    Memory.putReference(member, type, erased);
    Memory.putReference(member, Memory.fieldOffset(Natives.MEMBER, "resolution"), null);
    return member;
  }

  private static Object call(MethodHandle function, @Nullable Object... arguments) {
    try {
      return function.invokeWithArguments(arguments);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  /** Loaded at the first need, which most programs never have. */
  private static final class Natives {
    static final Class<?> MEMBER = Internals.type("MemberName");
    static final MethodHandle NEW_MEMBER =
        Internals.constructor(MEMBER, byte.class, Class.class, String.class, Object.class);
    static final MethodHandle RESOLVE =
        Internals.function(
            "MethodHandleNatives",
            "resolve",
            MEMBER,
            MEMBER,
            Class.class,
            int.class,
            boolean.class);
    static final MethodHandle INSTANCE_OFFSET =
        Internals.function("MethodHandleNatives", "objectFieldOffset", long.class, MEMBER);
    static final MethodHandle STATIC_OFFSET =
        Internals.function("MethodHandleNatives", "staticFieldOffset", long.class, MEMBER);

    private static final String DIRECT = "DirectMethodHandle";
    static final MethodHandle CONSTRUCTOR_HANDLE =
        Internals.function(DIRECT, "make", Internals.type(DIRECT), MEMBER);
    static final MethodHandle METHOD_HANDLE =
        Internals.function(
            DIRECT, "make", Internals.type(DIRECT), byte.class, Class.class, MEMBER, Class.class);
  }
}
