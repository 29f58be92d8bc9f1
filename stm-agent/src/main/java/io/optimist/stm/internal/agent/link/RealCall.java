package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** The JDK's own method, for the cases that it is going to refuse. It is linked at first need. */
final class RealCall {
  private final MethodInfo method;
  private final TrackedCall call;
  private @Nullable MethodHandle spread;

  RealCall(MethodInfo method, TrackedCall call) {
    this.method = method;
    this.call = call;
  }

  @Hidden
  @Nullable Object run(@Nullable Object[] arguments, Transaction transaction) throws Throwable {
    MethodHandle target = spread;
    if (target == null) {
      StackRoom.forLinking();
      target =
          Handles.irrevocably(call.asItIs(method), method.toString())
              .asType(call.type.generic().changeParameterType(arguments.length, Transaction.class))
              .asSpreader(0, Object[].class, arguments.length);
      spread = target;
    }
    return (Object) target.invokeExact(arguments, transaction);
  }
}
