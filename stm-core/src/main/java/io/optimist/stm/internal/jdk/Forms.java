package io.optimist.stm.internal.jdk;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads the insides of method handles. A <em>direct</em> handle stands for one member. Any other
 * has a <em>form</em>: a list of names, of which the first are the handle and its arguments, and
 * each of the rest applies a function to constants and earlier names.
 */
public final class Forms {
  private static final Class<?> DIRECT = Internals.type("DirectMethodHandle");
  private static final Class<?> BOUND = Internals.type("BoundMethodHandle");
  private static final Class<?> DELEGATING = Internals.type("DelegatingMethodHandle");
  private static final Class<?> LAMBDA_FORM = Internals.type("LambdaForm");
  private static final Class<?> NAME = Internals.type("LambdaForm$Name");
  private static final String NAMED_FUNCTION = "LambdaForm$NamedFunction";

  private static final long FORM = Memory.fieldOffset(MethodHandle.class, "form");
  private static final long NAMES = Memory.fieldOffset(LAMBDA_FORM, "names");
  private static final long RESULT = Memory.fieldOffset(LAMBDA_FORM, "result");
  private static final long FUNCTION = Memory.fieldOffset(NAME, "function");
  private static final long ARGUMENTS = Memory.fieldOffset(NAME, "arguments");
  private static final long INDEX = Memory.fieldOffset(NAME, "index");
  private static final long FUNCTION_MEMBER =
      Memory.fieldOffset(Internals.type(NAMED_FUNCTION), "member");
  private static final long DIRECT_MEMBER = Memory.fieldOffset(DIRECT, "member");

  private static final MethodHandle HANDLE_OF =
      getter(NAMED_FUNCTION, "resolvedHandle", MethodHandle.class);
  private static final MethodHandle CLASS_OF =
      getter("MemberName", "getDeclaringClass", Class.class);
  private static final MethodHandle NAME_OF = getter("MemberName", "getName", String.class);
  private static final MethodHandle KIND_OF = getter("MemberName", "getReferenceKind", byte.class);
  private static final MethodHandle TYPE_OF =
      getter("MemberName", "getMethodOrFieldType", MethodType.class);
  private static final MethodHandle IS_PUBLIC = getter("MemberName", "isPublic", boolean.class);

  private Forms() {}

  /** What a direct handle stands for. */
  public static final class Member {
    /** One of the kinds of {@code MethodHandleInfo}. */
    public final int kind;

    public final Class<?> declaring;
    public final String name;
    public final boolean isPublic;

    /** Without a receiver. For a field, that of a getter or a setter. */
    public final MethodType type;

    private Member(Object member) throws Throwable {
      kind = (byte) (Object) KIND_OF.invokeExact(member);
      declaring = (Class<?>) (Object) CLASS_OF.invokeExact(member);
      name = (String) (Object) NAME_OF.invokeExact(member);
      isPublic = (boolean) (Object) IS_PUBLIC.invokeExact(member);
      type = (MethodType) (Object) TYPE_OF.invokeExact(member);
    }
  }

  /** Returns null for a handle that is not direct. */
  public static @Nullable Member memberOf(MethodHandle handle) throws Throwable {
    return DIRECT.isInstance(handle) ? new Member(reference(handle, DIRECT_MEMBER)) : null;
  }

  /** Returns null for a handle that is neither direct nor made of others, as a native one is. */
  public static @Nullable Object formOf(MethodHandle handle) {
    return BOUND.isInstance(handle) || DELEGATING.isInstance(handle)
        ? reference(handle, FORM)
        : null;
  }

  public static Object[] names(Object form) {
    return (Object[]) reference(form, NAMES);
  }

  /** Returns the index of the name that the form returns, which is negative for none. */
  public static int result(Object form) {
    return (int) Memory.getBits(form, RESULT, Memory.INT);
  }

  /** Returns a name's arguments: constants, which may be null, and earlier names. */
  public static Object[] arguments(Object name) {
    return (Object[]) reference(name, ARGUMENTS);
  }

  /** Returns the index of the name that an argument is, which is negative for a constant. */
  public static int indexOf(Object argument) {
    return NAME.isInstance(argument) ? (int) Memory.getBits(argument, INDEX, Memory.SHORT) : -1;
  }

  /** Returns a name's function, or null if it calls its first argument with the others. */
  public static @Nullable MethodHandle function(Object name) throws Throwable {
    Object function = reference(name, FUNCTION);
    Object member = Memory.getReference(function, FUNCTION_MEMBER);
    boolean callsFirst =
        member != null
            && (Object) CLASS_OF.invokeExact(member) == MethodHandle.class
            && "invokeBasic".equals((Object) NAME_OF.invokeExact(member));
    return callsFirst ? null : (MethodHandle) (Object) HANDLE_OF.invokeExact(function);
  }

  private static Object reference(Object holder, long offset) {
    return Objects.requireNonNull(Memory.getReference(holder, offset));
  }

  private static MethodHandle getter(String owner, String name, Class<?> result) {
    return Internals.method(owner, name, result).asType(MethodType.genericMethodType(1));
  }
}
