package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.model.CallerClass;
import io.optimist.stm.internal.agent.model.OwnObjects;
import io.optimist.stm.internal.agent.patch.JdkPatches;
import io.optimist.stm.internal.barrier.Elements;
import io.optimist.stm.internal.barrier.Instances;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.entry.Entries;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Wraps method handles for use in a twin, whose calls are erased and end with the transaction or a
 * token.
 */
final class Handles {
  private Handles() {}

  /** Finds a method by name. Several in this package have no other caller. */
  static MethodHandle findStatic(
      Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
    try {
      return Classes.trustedLookup()
          .findStatic(owner, name, MethodType.methodType(result, parameters));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns what calls a site, by the shortest way. */
  static MethodHandle of(CallSite site) {
    return site instanceof ConstantCallSite ? site.getTarget() : site.dynamicInvoker();
  }

  /**
   * Returns a target that runs whichever handle {@code chooser} returns, given the first arguments
   * or none.
   */
  static MethodHandle choosing(MethodType site, MethodHandle chooser) {
    return MethodHandles.foldArguments(MethodHandles.exactInvoker(site), chooser);
  }

  /**
   * Returns a target that runs a handle which always throws, given the first arguments or none. The
   * JDK generates one class for each signature of this, and about six for {@link #choosing}.
   */
  static MethodHandle throwing(MethodType site, MethodHandle thrower) {
    int taken = thrower.type().parameterCount();
    return MethodHandles.dropArguments(
        thrower.asType(thrower.type().changeReturnType(site.returnType())),
        taken,
        site.parameterList().subList(taken, site.parameterCount()));
  }

  /** Gives a handle that knows nothing of transactions the type of a site. */
  static MethodHandle ignoringTransaction(MethodHandle original, MethodType site) {
    int last = site.parameterCount() - 1;
    MethodHandle erased =
        spreading(original.asFixedArity(), last).asType(site.dropParameterTypes(last, last + 1));
    return MethodHandles.dropArguments(erased, last, site.lastParameterType());
  }

  /** If a site has fewer parameters than its target, its last is an array that holds the rest. */
  private static MethodHandle spreading(MethodHandle target, int parameters) {
    int surplus = target.type().parameterCount() - parameters;
    return surplus <= 0 ? target : target.asSpreader(Object[].class, surplus + 1);
  }

  static MethodHandle irrevocably(MethodHandle target, String description) {
    JdkPatches.hideTwins();
    MethodHandle before =
        findStatic(Handles.class, "beforeEffect", void.class, String.class, Transaction.class);
    return MethodHandles.foldArguments(
        target, target.type().parameterCount() - 1, before.bindTo(description));
  }

  /** Chooses by what the named method of {@link OwnObjects} says of the receiver. */
  static MethodHandle ifReceiver(String question, MethodHandle then, MethodHandle otherwise) {
    MethodHandle test =
        findStatic(OwnObjects.class, question, boolean.class, Object.class, Transaction.class);
    int last = then.type().parameterCount() - 1;
    return MethodHandles.guardWithTest(
        MethodHandles.dropArguments(test, 1, then.type().parameterList().subList(1, last)),
        then,
        otherwise);
  }

  /**
   * Runs {@code first} and then the target. It takes the transaction, or else the target's receiver
   * and the transaction.
   */
  static MethodHandle after(MethodHandle first, MethodHandle target) {
    int taken = first.type().parameterCount() - 1;
    List<Class<?>> parameters = target.type().parameterList();
    return MethodHandles.foldArguments(
        target,
        MethodHandles.dropArguments(
            first, taken, parameters.subList(taken, parameters.size() - 1)));
  }

  /** Does that, and runs {@code last} on the transaction however the target ends. */
  static MethodHandle between(MethodHandle first, MethodHandle target, MethodHandle last) {
    MethodType type = target.type();
    MethodHandle cleanUp =
        type.returnType() == void.class
            ? MethodHandles.empty(type)
            : MethodHandles.dropArguments(
                MethodHandles.identity(type.returnType()), 1, type.parameterList());
    return after(
        first,
        MethodHandles.tryFinally(
            target, MethodHandles.dropArguments(after(last, cleanUp), 0, Throwable.class)));
  }

  /** Runs a barrier that takes all the target's arguments before it, and again when it returns. */
  static MethodHandle around(MethodHandle barrier, MethodHandle target) {
    MethodType type = target.type();
    MethodHandle afterwards =
        type.returnType() == void.class
            ? barrier
            : MethodHandles.foldArguments(
                MethodHandles.dropArguments(
                    MethodHandles.identity(type.returnType()), 1, type.parameterList()),
                1,
                barrier);
    return MethodHandles.foldArguments(MethodHandles.foldArguments(afterwards, target), barrier);
  }

  /** Tells the twin of a caller-sensitive method who calls it. */
  static MethodHandle naming(Class<?> caller, MethodHandle twin) {
    return MethodHandles.foldArguments(
        twin, findStatic(CallerClass.class, "set", void.class, Class.class).bindTo(caller));
  }

  /** Returns a target that throws before the method that it stands for can write anything. */
  static MethodHandle refusing(MethodType site, String message) {
    MethodHandle refusal =
        findStatic(Handles.class, "refusal", IllegalStateException.class, String.class);
    MethodHandle thrower =
        MethodHandles.throwException(site.returnType(), IllegalStateException.class);
    return MethodHandles.dropArguments(
        MethodHandles.foldArguments(thrower, refusal.bindTo(message)), 0, site.parameterList());
  }

  @Hidden
  static IllegalStateException refusal(String message) {
    return new IllegalStateException(message);
  }

  static MethodHandle bypassingEntry(MethodHandle target) {
    return MethodHandles.foldArguments(target, findStatic(Entries.class, "bypassNext", void.class));
  }

  static MethodHandle rejectingNull(MethodHandle target, Call call) {
    return MethodHandles.filterArguments(
        target,
        0,
        findStatic(Handles.class, "receiver", Object.class, Call.class, Object.class).bindTo(call));
  }

  @ForceInline
  @Hidden
  static Object receiver(Call call, @Nullable Object receiver) {
    if (receiver == null) {
      throw call.onNull();
    }
    return receiver;
  }

  /** Records the array that {@code target} returns as made by the transaction. */
  static MethodHandle recordingArray(MethodHandle target) {
    return filterResult(
        target,
        findStatic(Handles.class, "bornArray", Object.class, Object.class, Transaction.class));
  }

  /** Records the object that {@code target} returns as made by the transaction. */
  static MethodHandle recordingObject(MethodHandle target, int layout) {
    MethodHandle born =
        findStatic(
            Instances.class, "born", Object.class, Object.class, int.class, Transaction.class);
    return layout == 0
        ? target
        : filterResult(target, MethodHandles.insertArguments(born, 1, layout));
  }

  /** Passes one argument and the transaction through {@code filter}. */
  static MethodHandle filterArgument(MethodHandle target, int position, MethodHandle filter) {
    int count = target.type().parameterCount();
    int[] order = new int[count + 1];
    for (int i = 0; i <= count; i++) {
      order[i] = i <= position ? i : i - 1;
    }
    order[position + 1] = count - 1;
    return MethodHandles.permuteArguments(
        MethodHandles.collectArguments(target, position, filter), target.type(), order);
  }

  /** Passes the result and the transaction through {@code filter}. */
  static MethodHandle filterResult(MethodHandle target, MethodHandle filter) {
    int last = target.type().parameterCount() - 1;
    return MethodHandles.foldArguments(
        MethodHandles.dropArguments(filter, 1, target.type().parameterList().subList(0, last)),
        target);
  }

  static @Nullable Object bornArray(@Nullable Object array, Transaction transaction) {
    if (array != null) {
      Elements.born(array, Elements.length(array), transaction);
    }
    return array;
  }

  static void beforeEffect(String call, Transaction transaction) {
    transaction.beforeEffect(call);
  }
}
