package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.barrier.Fields;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Forms;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * Runs a method handle step by step, so that each member that it reaches is linked as if an
 * instruction had named it. Every combinator is a {@link Forms form}, so none needs a case here.
 *
 * <p>As within the JDK, any primitive less than an {@code int} travels as an {@code Integer}.
 */
final class HandleInterpreter {
  private HandleInterpreter() {}

  @Hidden
  static @Nullable Object run(
      MethodHandle handle, @Nullable Object[] arguments, Transaction transaction) throws Throwable {
    return run(handle, arguments, null, transaction);
  }

  /** Takes the class that a caller-sensitive method is to see, once the handle has named one. */
  @Hidden
  private static @Nullable Object run(
      MethodHandle handle,
      @Nullable Object[] arguments,
      @Nullable Class<?> caller,
      Transaction transaction)
      throws Throwable {
    Forms.Member member = Forms.memberOf(handle);
    if (member != null && standsInForCaller(member)) {
      MethodHandle bound = (MethodHandle) Fields.nonNull(arguments[0]);
      return run(bound, Arrays.copyOfRange(arguments, 1, 2), member.declaring, transaction);
    }
    if (member != null) {
      return member.kind <= MethodHandleInfo.REF_putStatic
          ? access(handle, member, arguments, transaction)
          : call(handle, member, arguments, caller, transaction);
    }
    Object form = Forms.formOf(handle);
    if (form == null) {
      transaction.beforeEffect("a native method handle");
      return asItIs(handle, arguments);
    }
    Object[] names = Forms.names(form);
    @Nullable Object[] values = new Object[names.length];
    values[0] = handle;
    System.arraycopy(arguments, 0, values, 1, arguments.length);
    for (int i = arguments.length + 1; i < names.length; i++) {
      @Nullable Object[] operands = operands(names[i], values);
      MethodHandle function = Forms.function(names[i]);
      if (function == null) {
        function = (MethodHandle) Fields.nonNull(operands[0]);
        operands = Arrays.copyOfRange(operands, 1, operands.length);
      }
      values[i] = run(function, operands, caller, transaction);
    }
    int result = Forms.result(form);
    return result < 0 ? null : values[result];
  }

  private static @Nullable Object[] operands(Object name, @Nullable Object[] values) {
    Object[] arguments = Forms.arguments(name);
    @Nullable Object[] operands = new Object[arguments.length];
    for (int i = 0; i < operands.length; i++) {
      int index = Forms.indexOf(arguments[i]);
      operands[i] = index < 0 ? arguments[i] : values[index];
    }
    return operands;
  }

  @Hidden
  private static @Nullable Object access(
      MethodHandle handle,
      Forms.Member member,
      @Nullable Object[] arguments,
      Transaction transaction)
      throws Throwable {
    if (isPlumbing(member)) {
      return asItIs(handle, arguments);
    }
    boolean writes = member.kind >= MethodHandleInfo.REF_putField;
    Class<?> type = writes ? member.type.lastParameterType() : member.type.returnType();
    FieldInfo field = BoxedFields.find(member.declaring, member.name, type);
    if (field == null || (writes && field.isFinal())) {
      transaction.beforeEffect("the field " + member.declaring.getName() + "." + member.name);
    }
    if (field == null) {
      return asItIs(handle, arguments);
    }
    if (field.isStatic()) {
      BoxedFields.initialise(field);
    }
    Object holder = field.isStatic() ? member.declaring : Fields.nonNull(arguments[0]);
    if (!writes) {
      return Boxes.toBasic(BoxedFields.read(field, holder, type, transaction), type);
    }
    BoxedFields.write(
        field, holder, Boxes.convert(arguments[arguments.length - 1], type), transaction);
    return null;
  }

  @Hidden
  private static @Nullable Object call(
      MethodHandle handle,
      Forms.Member member,
      @Nullable Object[] arguments,
      @Nullable Class<?> caller,
      Transaction transaction)
      throws Throwable {
    if (isAccessMode(member, arguments)) {
      var use = new VarHandleCall(member.name, true);
      VarHandleCall.apply(use, arguments, transaction);
      Object result = asItIs(handle, arguments);
      if (use.reads()) {
        VarHandleCall.apply(use, arguments, transaction);
      }
      return result;
    }
    // The catalogue lists the plumbing that touches arrays or calls other handles.
    if (isPlumbing(member) && !Catalogue.lists(member.declaring, member.name)) {
      return asItIs(handle, arguments);
    }
    boolean creates = member.name.equals("<init>");
    int first = member.kind == MethodHandleInfo.REF_invokeStatic ? 0 : 1;
    int count = member.type.parameterCount();
    @Nullable Object[] exact = new Object[first + count];
    if (first > 0 && !creates) {
      exact[0] = arguments[0];
    }
    for (int i = 0; i < count; i++) {
      exact[first + i] =
          Boxes.convert(arguments[arguments.length - count + i], member.type.parameterType(i));
    }
    MethodType type = creates ? member.type.changeReturnType(void.class) : member.type;
    BoxedCall call = BoxedCall.of(opcode(member), member.declaring, member.name, type, caller);
    call.initialiseClass();
    Object result = call.call(exact, first, transaction);
    return creates ? result : Boxes.toBasic(result, type.returnType());
  }

  private static int opcode(Forms.Member member) {
    return switch (member.kind) {
      case MethodHandleInfo.REF_invokeStatic -> Opcodes.INVOKESTATIC;
      case MethodHandleInfo.REF_invokeVirtual, MethodHandleInfo.REF_invokeInterface ->
          Opcodes.INVOKEVIRTUAL;
      default -> Opcodes.INVOKESPECIAL;
    };
  }

  /**
   * The JDK passes a caller-sensitive method's handle, and its arguments, to a class that it makes.
   */
  private static boolean standsInForCaller(Forms.Member member) {
    return member.name.equals("invoke_V")
        && member.declaring.isHidden()
        && member.declaring.getName().contains("$$InjectedInvoker");
  }

  /** Returns whether the member is one of those that the JDK builds its combinators from. */
  private static boolean isPlumbing(Forms.Member member) {
    String home = member.declaring.getPackageName();
    return member.declaring.getClassLoader() == null
        && (home.equals("sun.invoke.util")
            || (home.equals("java.lang.invoke")
                && !(member.isPublic && Classes.isPublic(member.declaring))));
  }

  /** Each access mode of a variable handle is a static method that takes the handle first. */
  private static boolean isAccessMode(Forms.Member member, @Nullable Object[] arguments) {
    return member.kind == MethodHandleInfo.REF_invokeStatic
        && VarHandle.class.isAssignableFrom(member.declaring)
        && arguments.length > 0
        && arguments[0] instanceof VarHandle;
  }

  @Hidden
  private static @Nullable Object asItIs(MethodHandle handle, @Nullable Object[] arguments)
      throws Throwable {
    MethodType type = handle.type();
    @Nullable Object[] exact = new Object[arguments.length];
    for (int i = 0; i < exact.length; i++) {
      exact[i] = Boxes.convert(arguments[i], type.parameterType(i));
    }
    return Boxes.toBasic(handle.invokeWithArguments(exact), type.returnType());
  }
}
