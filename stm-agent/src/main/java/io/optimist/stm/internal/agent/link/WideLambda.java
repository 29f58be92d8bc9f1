package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** A lambda with too many captures and arguments for handles to pass them one by one. */
final class WideLambda implements Indirection {
  private final List<MethodHandle> captures;
  private final boolean isPacked;
  private final Class<?> result;
  private final MethodInfo target;
  private final MethodType targetType;

  WideLambda(MethodInfo method, MethodInfo target, List<MethodHandle> captures) {
    this.captures = captures;
    this.target = target;
    Constants constants = new Constants(method.declaring().type());
    isPacked = Signatures.isWide(method.descriptor());
    result = constants.methodType(method.descriptor()).returnType();
    targetType = constants.methodType(target.descriptor());
  }

  @Override
  @Hidden
  public @Nullable Object run(@Nullable Object[] site, Transaction transaction) throws Throwable {
    List<@Nullable Object> values = new ArrayList<>();
    if (target.isConstructor()) {
      values.add(null);
    }
    for (MethodHandle capture : captures) {
      values.add(capture.invoke(site[0]));
    }
    Collections.addAll(
        values,
        isPacked
            ? (Object[]) Objects.requireNonNull(site[1])
            : Arrays.copyOfRange(site, 1, site.length));

    Class<?> declaring = target.declaring().type();
    int first = target.isStatic() ? 0 : 1;
    @Nullable Object[] arguments = values.toArray();
    for (int i = 0; i < arguments.length; i++) {
      Class<?> type = i < first ? declaring : targetType.parameterType(i - first);
      arguments[i] = MethodHandles.identity(type).invoke(arguments[i]);
    }
    int opcode =
        target.isStatic()
            ? Opcodes.INVOKESTATIC
            : target.isConstructor() ? Opcodes.INVOKESPECIAL : Opcodes.INVOKEVIRTUAL;
    BoxedCall call = BoxedCall.of(opcode, declaring, target.name(), targetType, null);
    call.initialiseClass();
    Object value = call.call(arguments, first, transaction);
    return result == void.class ? null : MethodHandles.identity(result).invoke(value);
  }
}
