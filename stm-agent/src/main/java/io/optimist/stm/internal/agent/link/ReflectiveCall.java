package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.barrier.Elements;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** {@code Method.invoke} and both {@code newInstance} methods, as calls of the target's twin. */
final class ReflectiveCall implements Indirection {
  private final Class<?> siteCaller;
  private final RealCall real;

  ReflectiveCall(MethodInfo method, TrackedCall call) {
    siteCaller = call.caller;
    real = new RealCall(method, call);
  }

  @Override
  @Hidden
  public @Nullable Object run(@Nullable Object[] site, Transaction transaction) throws Throwable {
    Executable target =
        site[0] instanceof Class<?> type ? nullaryConstructor(type) : (Executable) site[0];
    // A handle of Method.invoke may lead to a private overload, which is given the caller.
    Class<?> caller = site.length > 3 && site[3] instanceof Class<?> named ? named : siteCaller;
    Object receiver = target instanceof Method ? site[1] : null;
    if (target == null || !isAllowed(target, receiver, caller)) {
      return real.run(site, transaction);
    }
    int first = Modifier.isStatic(target.getModifiers()) ? 0 : 1;
    Class<?>[] parameters = target.getParameterTypes();
    Object given = site[0] instanceof Class<?> ? null : site[target instanceof Method ? 2 : 1];
    @Nullable Object[] arguments = convert(given, parameters, first, transaction);
    if (arguments == null) {
      return real.run(site, transaction);
    }
    if (first > 0) {
      arguments[0] = receiver;
    }
    BoxedCall call = link(target, parameters, caller);
    call.initialiseClass();
    if (site[0] instanceof Class<?>) {
      return call.call(arguments, first, transaction);
    }
    try {
      return call.call(arguments, first, transaction);
    } catch (Signal conflict) {
      throw conflict;
    } catch (Throwable thrown) {
      transaction.nesting.settle();
      throw new InvocationTargetException(thrown);
    }
  }

  private static @Nullable Executable nullaryConstructor(Class<?> type) {
    try {
      return type.getDeclaredConstructor();
    } catch (NoSuchMethodException e) {
      return null;
    }
  }

  private static boolean isAllowed(Executable target, @Nullable Object receiver, Class<?> caller) {
    Class<?> declaring = target.getDeclaringClass();
    if (target instanceof Constructor<?> constructor) {
      return !Modifier.isAbstract(declaring.getModifiers())
          && !Enum.class.isAssignableFrom(declaring)
          && Classes.isOrdinary(constructor)
          && Classes.mayReflect(caller, target, declaring);
    }
    if (Modifier.isNative(target.getModifiers())
        && (declaring == MethodHandle.class || declaring == VarHandle.class)) {
      return false; // Reflection refuses the methods that take any signature.
    }
    if (Modifier.isStatic(target.getModifiers())) {
      return Classes.mayReflect(caller, target, null);
    }
    return receiver != null
        && declaring.isInstance(receiver)
        && Classes.mayReflect(caller, target, receiver.getClass());
  }

  /** Returns the arguments from index {@code first} on, or null if they do not fit. */
  private static @Nullable Object @Nullable [] convert(
      @Nullable Object given, Class<?>[] parameters, int first, Transaction transaction) {
    if ((given == null ? 0 : Elements.length(given)) != parameters.length) {
      return null;
    }
    @Nullable Object[] arguments = new Object[first + parameters.length];
    for (int i = 0; given != null && i < parameters.length; i++) {
      Object argument = Elements.readReference(given, i, transaction);
      if (!Boxes.fits(argument, parameters[i])) {
        return null;
      }
      arguments[first + i] = Boxes.convert(argument, parameters[i]);
    }
    return arguments;
  }

  private static BoxedCall link(Executable target, Class<?>[] parameters, Class<?> caller) {
    Class<?> declaring = target.getDeclaringClass();
    if (!(target instanceof Method method)) {
      MethodType type = MethodType.methodType(void.class, parameters);
      return BoxedCall.of(Opcodes.INVOKESPECIAL, declaring, "<init>", type, null);
    }
    return BoxedCall.of(
        Modifier.isStatic(method.getModifiers()) ? Opcodes.INVOKESTATIC : Opcodes.INVOKEVIRTUAL,
        declaring,
        method.getName(),
        MethodType.methodType(method.getReturnType(), parameters),
        caller);
  }
}
