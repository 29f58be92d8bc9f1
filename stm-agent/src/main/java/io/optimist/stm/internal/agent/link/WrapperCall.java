package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.define.Twins;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * A call of a method handle that has been wrapped in an interface. From JDK 22 on the wrapper is no
 * proxy, but of a hidden class whose bytes the agent never sees.
 */
final class WrapperCall implements Indirection {
  private static final String MODULE = "jdk.MHProxy";

  private final HandleCall call;
  private final List<Class<?>> unwrapped =
      new ArrayList<>(List.of(Error.class, RuntimeException.class));

  private WrapperCall(Method method) {
    MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
    call = new HandleCall(type, false);
    Collections.addAll(unwrapped, method.getExceptionTypes());
  }

  static boolean isWrapper(Class<?> type) {
    return type.isHidden()
        && type.getModule().isNamed()
        && type.getModule().getName().startsWith(MODULE);
  }

  static MethodHandle target(MethodInfo selected, Call call) {
    for (Method method : selected.declaring().type().getInterfaces()[0].getMethods()) {
      if (method.getName().equals(selected.name())
          && Type.getMethodDescriptor(method).equals(selected.descriptor())) {
        return Indirections.boxed(new WrapperCall(method), call.type);
      }
    }
    return call.opaque(Twins.obstacle(selected));
  }

  @Override
  @Hidden
  public @Nullable Object run(@Nullable Object[] site, Transaction transaction) throws Throwable {
    site[0] = MethodHandleProxies.wrapperInstanceTarget(site[0]);
    try {
      return call.run(site, transaction);
    } catch (Throwable thrown) {
      for (Class<?> allowed : unwrapped) {
        if (allowed.isInstance(thrown)) {
          throw thrown;
        }
      }
      throw new UndeclaredThrowableException(thrown);
    }
  }
}
