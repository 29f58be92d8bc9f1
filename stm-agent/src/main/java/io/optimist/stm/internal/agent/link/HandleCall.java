package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.barrier.Elements;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * {@code invoke} and {@code invokeExact} on a method handle, which {@link HandleInterpreter} runs.
 */
final class HandleCall implements Indirection {
  private final MethodType type;
  private final boolean isExact;
  private final boolean isWide;

  HandleCall(MethodType type, boolean isExact) {
    this.type = type;
    this.isExact = isExact;
    isWide = Signatures.isWide(type.toMethodDescriptorString());
  }

  @Override
  @Hidden
  public @Nullable Object run(@Nullable Object[] site, Transaction transaction) throws Throwable {
    MethodHandle handle = (MethodHandle) Objects.requireNonNull(site[0]);
    if (isExact && !handle.type().equals(type)) {
      // It throws as the JDK words it, before it looks at the arguments.
      MethodHandles.exactInvoker(type).bindTo(handle).invokeWithArguments(boxed(site));
    }
    @Nullable Object[] arguments = boxed(site);
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = Boxes.toBasic(arguments[i], type.parameterType(i));
    }
    Object result = HandleInterpreter.run(handle.asType(type), arguments, transaction);
    return type.returnType() == void.class ? null : Boxes.convert(result, type.returnType());
  }

  private @Nullable Object[] boxed(@Nullable Object[] site) {
    return isWide
        ? (Object[]) Objects.requireNonNull(site[1])
        : Arrays.copyOfRange(site, 1, site.length);
  }

  /** {@code invokeWithArguments}, which is {@code invoke} with a type of objects alone. */
  static final class WithArguments implements Indirection {
    /** Beyond this the JDK has a way of its own for a handle that collects its arguments. */
    private static final int MOST_ARGUMENTS = 127;

    @Override
    @Hidden
    public @Nullable Object run(@Nullable Object[] site, Transaction transaction) throws Throwable {
      MethodHandle handle = (MethodHandle) Objects.requireNonNull(site[0]);
      Object given = site[1];
      @Nullable Object[] arguments = new Object[given == null ? 0 : Elements.length(given)];
      for (int i = 0; given != null && i < arguments.length; i++) {
        arguments[i] = Elements.readReference(given, i, transaction);
      }
      if (handle.isVarargsCollector() && arguments.length > MOST_ARGUMENTS) {
        arguments = collect(handle.type(), arguments);
        handle = handle.asFixedArity();
      }
      return HandleInterpreter.run(
          handle.asType(MethodType.genericMethodType(arguments.length)), arguments, transaction);
    }

    private static @Nullable Object[] collect(MethodType type, @Nullable Object[] arguments)
        throws Throwable {
      int fixed = type.parameterCount() - 1;
      MethodHandle collector = MethodHandles.identity(type.lastParameterType()).withVarargs(true);
      @Nullable Object[] collected = Arrays.copyOf(arguments, fixed + 1);
      collected[fixed] =
          collector.invokeWithArguments(Arrays.copyOfRange(arguments, fixed, arguments.length));
      return collected;
    }
  }
}
