package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.catalogue.Trait;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.entry.Current;
import java.lang.invoke.LambdaConversionException;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Keeps tracked the functions that an untracked method of the JDK is given. It gets a relay in
 * place of each. While the attempt that made the relay runs on the calling thread, it leads to the
 * function's twin. Later, or on another thread, it leads to the function itself.
 */
final class Callbacks {
  private static final int MOST_PARAMETERS = 2;

  /** Makes an instance of the functional interface from a relay. */
  private final MethodHandle factory;

  // Each takes the function and its arguments in one array, and then the transaction.
  private final MethodHandle twin;
  private final MethodHandle original;

  private Callbacks(Class<?> host, Class<?> type, Method method) {
    var call =
        new TrackedCall(
            host,
            new MethodInsnNode(
                Opcodes.INVOKEINTERFACE,
                Type.getInternalName(type),
                method.getName(),
                Type.getMethodDescriptor(method)));
    twin = spreading(call.link(false).dynamicInvoker());
    original = spreading(call.original());
    var signature = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
    MethodType relayed = signature.generic();
    try {
      MethodHandles.Lookup lookup = MethodHandles.lookup();
      factory =
          LambdaMetafactory.metafactory(
                  lookup,
                  method.getName(),
                  MethodType.methodType(type, Relay.class),
                  signature,
                  lookup.findVirtual(Relay.class, "call", relayed),
                  signature)
              .getTarget()
              .asType(MethodType.methodType(Object.class, Relay.class));
    } catch (ReflectiveOperationException | LambdaConversionException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns the target for an opaque method, with relays if the catalogue asks for them. */
  static MethodHandle tracked(MethodInfo method, MethodHandle opaque) {
    return Catalogue.has(method, Trait.CALLS_BACK) ? relaying(method, opaque) : opaque;
  }

  static MethodHandle relaying(MethodInfo method, MethodHandle target) {
    MethodHandle wrap =
        Handles.findStatic(
            Callbacks.class,
            "wrap",
            Object.class,
            Callbacks.class,
            Object.class,
            Transaction.class);
    Class<?> host = method.declaring().type();
    Type[] parameters = Type.getArgumentTypes(method.descriptor());
    MethodHandle relaying = target;
    for (int i = 0; i < parameters.length; i++) {
      Class<?> type =
          parameters[i].getSort() == Type.OBJECT
              ? Members.tryLoad(host, parameters[i].getInternalName())
              : null;
      Method function = type == null ? null : functionOf(type);
      if (type != null && function != null) {
        relaying =
            Handles.filterArgument(
                relaying,
                method.isStatic() ? i : i + 1,
                wrap.bindTo(new Callbacks(host, type, function)));
      }
    }
    return relaying;
  }

  static @Nullable Object wrap(
      Callbacks callbacks, @Nullable Object function, Transaction transaction) throws Throwable {
    return function == null
        ? null
        : (Object)
            callbacks.factory.invokeExact(
                new Relay(callbacks, function, transaction.fresh.first()));
  }

  /** Returns the one abstract method of a functional interface, or null for any other type. */
  private static @Nullable Method functionOf(Class<?> type) {
    if (type.isAnnotationPresent(FunctionalInterface.class)
        && Modifier.isPublic(type.getModifiers())) {
      for (Method method : type.getMethods()) {
        if (Modifier.isAbstract(method.getModifiers())
            && method.getParameterCount() <= MOST_PARAMETERS) {
          return method;
        }
      }
    }
    return null;
  }

  private static MethodHandle spreading(MethodHandle site) {
    int last = site.type().parameterCount() - 1;
    return site.asType(site.type().generic().changeParameterType(last, Transaction.class))
        .asSpreader(0, Object[].class, last);
  }

  /** The attempt is known by its stamp, since descriptors are used again. */
  @SuppressWarnings("UnusedMethod") // Each call method is found by its name.
  private record Relay(Callbacks callbacks, Object function, long attempt) {
    @Hidden
    @Nullable Object call() throws Throwable {
      return pass(function);
    }

    @Hidden
    @Nullable Object call(@Nullable Object first) throws Throwable {
      return pass(function, first);
    }

    @Hidden
    @Nullable Object call(@Nullable Object first, @Nullable Object second) throws Throwable {
      return pass(function, first, second);
    }

    @Hidden
    private @Nullable Object pass(@Nullable Object... arguments) throws Throwable {
      Transaction transaction = Current.transaction();
      if (transaction == null || transaction.fresh.first() != attempt) {
        return (Object) callbacks.original.invokeExact(arguments, transaction);
      }
      try {
        return (Object) callbacks.twin.invokeExact(arguments, transaction);
      } catch (Throwable thrown) {
        transaction.nesting.settle(); // The JDK may catch it, and its handlers have no barrier.
        throw thrown;
      }
    }
  }
}
