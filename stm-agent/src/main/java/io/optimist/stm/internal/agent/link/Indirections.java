package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.catalogue.Trait;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.patch.JdkPatches;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Links the calls by which the JDK goes on to a member that the program names at run time:
 * reflection, method handles and variable handles. So too those by which it goes on to a callback.
 */
final class Indirections {
  private Indirections() {}

  /** Returns the target for a method that the catalogue calls opaque. */
  static MethodHandle of(MethodInfo method, TrackedCall call) {
    Class<?> declaring = method.declaring().type();
    String name = method.name();
    if ((declaring == Method.class
            && name.equals("invoke")
            && method.descriptor().startsWith("(" + Signatures.OBJECT))
        || ((declaring == Constructor.class || declaring == Class.class)
            && name.equals("newInstance"))) {
      return boxed(new ReflectiveCall(method, call), call.type);
    }
    if (declaring.getName().equals("java.io.ObjectStreamClass") && name.equals("newInstance")) {
      return boxed(new Deserialization(method, call), call.type);
    }
    if (declaring.getName().equals(TreeBinCall.BIN_CLASS) && name.equals("find")) {
      return boxed(new TreeBinCall(method), call.type);
    }
    if (declaring == Field.class && ReflectiveAccess.isAccessor(method)) {
      return boxed(new ReflectiveAccess(method, call), call.type);
    }
    if (MethodHandle.class.isAssignableFrom(declaring)
        && name.equals("invokeWithArguments")
        && method.descriptor().startsWith("([")) {
      return boxed(new HandleCall.WithArguments(), call.type);
    }
    boolean onlyCallsBack =
        Catalogue.has(method, Trait.ONLY_CALLS_BACK) && !ClassInfo.of(call.caller).isPlatform();
    if (onlyCallsBack && call.caller == call.host) {
      JdkPatches.hideTwins();
      return Callbacks.relaying(method, call.original());
    }
    MethodHandle real = call.asItIs(method);
    if (onlyCallsBack) {
      return Callbacks.relaying(method, Handles.irrevocably(real, method.toString()));
    }
    return Callbacks.tracked(
        method, Handles.irrevocably(FollowedCall.of(method, call, real), method.toString()));
  }

  /** Returns the target for a method that takes any signature, or null if the call is not one. */
  static @Nullable MethodHandle ofPolymorphic(
      Class<?> owner, MethodInsnNode instruction, TrackedCall call) {
    String name = instruction.name;
    if (instruction.getOpcode() != Opcodes.INVOKEVIRTUAL) {
      return null;
    }
    if (owner == MethodHandle.class && (name.equals("invoke") || name.equals("invokeExact"))) {
      MethodType type = new Constants(call.host).methodType(instruction.desc);
      MethodHandle target = boxed(new HandleCall(type, name.equals("invokeExact")), call.type);
      return Handles.rejectingNull(target, call);
    }
    return owner == VarHandle.class && VarHandleCall.isAccessMode(name)
        ? VarHandleCall.link(name, call)
        : null;
  }

  /** Returns a site's target that does what the handle does, with all that it reaches tracked. */
  static MethodHandle following(MethodHandle handle, MethodType site) {
    MethodHandle target =
        boxed(new HandleCall(handle.type(), true), site.insertParameterTypes(0, Object.class));
    return MethodHandles.insertArguments(target, 0, handle);
  }

  static MethodHandle boxed(Indirection indirection, MethodType site) {
    return Handles.findStatic(
            Indirections.class,
            "run",
            Object.class,
            Indirection.class,
            Object[].class,
            Transaction.class)
        .bindTo(indirection)
        .asCollector(0, Object[].class, site.parameterCount() - 1)
        .asType(site);
  }

  @Hidden
  static @Nullable Object run(
      Indirection indirection, @Nullable Object[] arguments, Transaction transaction)
      throws Throwable {
    return indirection.run(arguments, transaction);
  }
}
