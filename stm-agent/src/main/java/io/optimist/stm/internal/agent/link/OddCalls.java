package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.define.Twin;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Symbols;
import io.optimist.stm.internal.jit.Hidden;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** Makes the calls, as they are, for which a look-up gives no handle. */
final class OddCalls {
  private OddCalls() {}

  /** Returns a handle of a method whose signature names a class that is absent. */
  static MethodHandle withAbsentType(int kind, Class<?> owner, MethodInfo method) {
    return Symbols.erasedHandle(
        kind == Opcodes.H_INVOKEVIRTUAL && owner.isInterface() ? Opcodes.H_INVOKEINTERFACE : kind,
        kind == Opcodes.H_INVOKESPECIAL ? method.declaring().type() : owner,
        method.name(),
        method.descriptor(),
        Twin.typeOf(Signatures.erase(method.descriptor(), false)));
  }

  /** Returns a site's target for a method with more parameters than a handle can have. */
  static MethodHandle withManyParameters(MethodInfo method, boolean isSuperCall, MethodType site) {
    if (isSuperCall) {
      throw new LinkageError(
          method + " has too many parameters for a super call that is not tracked; group some");
    }
    Class<?> declaring = method.declaring().type();
    Class<?>[] parameters =
        new Constants(declaring).methodType(method.descriptor()).parameterArray();
    Executable reflected;
    try {
      reflected =
          method.isConstructor()
              ? declaring.getDeclaredConstructor(parameters)
              : declaring.getDeclaredMethod(method.name(), parameters);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(e);
    }
    Classes.makeAccessible(reflected);
    MethodHandle call =
        Handles.findStatic(
                OddCalls.class,
                "reflect",
                Object.class,
                Executable.class,
                Object.class,
                Object[].class)
            .bindTo(reflected);
    return Handles.ignoringTransaction(method.isStatic() ? call.bindTo(null) : call, site);
  }

  @Hidden
  static @Nullable Object reflect(
      Executable target, @Nullable Object receiver, @Nullable Object[] arguments) throws Throwable {
    try {
      return target instanceof Method method
          ? method.invoke(receiver, arguments)
          : ((Constructor<?>) target).newInstance(arguments);
    } catch (InvocationTargetException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }
}
