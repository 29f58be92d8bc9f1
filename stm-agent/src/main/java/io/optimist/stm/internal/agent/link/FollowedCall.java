package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.catalogue.Trait;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.agent.define.Twins;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * An irrevocable call of the JDK that may lead to the program's code. The original would run that
 * code untracked, and a throw would leave its writes. So the call runs as a twin, in which the
 * JDK's own writes are not logged: they stay, just as the original's would, while each callback is
 * tracked as usual.
 *
 * <p>Twins take time to make, so a site runs the original until {@link Reachability} first finds a
 * way from its arguments to the program. The calls inside the twin decide likewise, so only the
 * path to the callback is copied. The two ways differ in nothing else, and a site never goes back.
 */
final class FollowedCall {

  private final MethodInfo method;
  private final TrackedCall call;
  private final MethodHandle original;
  private volatile @Nullable MethodHandle followed;

  private FollowedCall(MethodInfo method, TrackedCall call, MethodHandle original) {
    this.method = method;
    this.call = call;
    this.original = original;
  }

  /** Returns what runs once the transaction is irrevocable. */
  static MethodHandle of(MethodInfo method, TrackedCall call, MethodHandle original) {
    int arguments = call.type.parameterCount() - 1;
    if (!method.declaring().isPlatform()
        || method.is(Opcodes.ACC_NATIVE)
        || arguments > Boundaries.MOST_PARAMETERS
        || (Catalogue.has(method, Trait.UNFOLLOWED)
            && !Catalogue.has(method, Trait.ONLY_CALLS_BACK))
        || Catalogue.has(method, Trait.CALLS_BACK)) {
      return original;
    }
    MethodHandle choose =
        Handles.findStatic(
                FollowedCall.class,
                "choose",
                MethodHandle.class,
                FollowedCall.class,
                Object[].class)
            .bindTo(new FollowedCall(method, call, original))
            .asCollector(Object[].class, arguments)
            .asType(
                call.type
                    .dropParameterTypes(arguments, arguments + 1)
                    .changeReturnType(MethodHandle.class));
    return Handles.choosing(call.type, choose);
  }

  static MethodHandle choose(FollowedCall site, @Nullable Object[] arguments) {
    MethodHandle target = site.followed;
    if (target == null) {
      MethodInfo method = site.method;
      boolean hasReceiver = !method.isStatic() && !method.isConstructor();
      if (!Reachability.leadsToProgram(arguments, hasReceiver ? null : method.declaring().type())) {
        return site.original;
      }
      target = site.link();
      site.followed = target;
    }
    return target;
  }

  static void enter(Transaction transaction) {
    transaction.scopes.calls.enterUnlogged();
  }

  static void leave(Transaction transaction) {
    transaction.scopes.calls.leaveUnlogged();
  }

  private MethodHandle link() {
    StackRoom.forLinking();
    Boundaries.expectLibrary();
    MethodHandle tracking =
        Catalogue.has(method, Trait.ONLY_CALLS_BACK)
            ? Callbacks.relaying(method, original)
            : Twins.of(method) == null ? null : call.twin(method);
    return tracking == null ? original : Handles.between(find("enter"), tracking, find("leave"));
  }

  private static MethodHandle find(String name) {
    return Handles.findStatic(FollowedCall.class, name, void.class, Transaction.class);
  }
}
