package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Owner;
import io.optimist.stm.internal.agent.define.CallPath;
import io.optimist.stm.internal.agent.define.Twin;
import io.optimist.stm.internal.agent.patch.JdkPatches;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.Hidden;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * One call instruction of a twin. This class finds the method that the JVM would call, and a
 * subclass says what runs in its place.
 */
abstract class Call {
  final MethodType type;
  final Class<?> host;

  /** What a caller-sensitive method is to see. */
  final Class<?> caller;

  final MethodInsnNode instruction;
  final Class<?> owner;

  /** Null if the JVM would throw, and for the methods of handles that take any signature. */
  final @Nullable MethodInfo resolved;

  /** Ends with this call's site, if it has one. */
  @Nullable CallPath path;

  /**
   * * Calls with the rights of {@code host}, and in the name of {@code caller}.
   *
   * @param context the type of a twin's last argument
   */
  Call(Class<?> host, MethodInsnNode instruction, Class<?> caller, Class<?> context) {
    this.caller = caller;
    this.host = host;
    this.instruction = instruction;
    boolean isStatic = instruction.getOpcode() == Opcodes.INVOKESTATIC;
    MethodType erased = Twin.typeOf(Signatures.twin(instruction.name, instruction.desc, !isStatic));
    type = erased.changeParameterType(erased.parameterCount() - 1, context);
    owner = Members.load(host, instruction.owner);
    if (owner.isInterface() != instruction.itf) {
      throw new IncompatibleClassChangeError(
          owner.isInterface()
              ? "Found interface " + owner.getName() + ", but class was expected"
              : "Found class " + owner.getName() + ", but interface was expected");
    }
    MethodInfo found = Members.usedMethod(host, owner, instruction.name, instruction.desc);
    resolved = found != null && found.isStatic() == isStatic ? found : null;
  }

  /** Links an ordinary call, or a {@code new} with its constructor. */
  CallSite link(boolean receiverMayBeNull) {
    MethodInfo method = resolved;
    MethodHandle polymorphic = polymorphic();
    if (polymorphic != null) {
      return new ConstantCallSite(polymorphic);
    }
    if (method == null) {
      return new ConstantCallSite(opaque());
    }
    if (method.isConstructor()) {
      return new ConstantCallSite(creation(method));
    }
    if (method.isStatic()) {
      return afterInitialising(method.declaring().type(), target(method));
    }
    if (instruction.getOpcode() == Opcodes.INVOKESPECIAL) {
      method = selectSpecial(method);
    } else if ((!method.cannotBeOverridden() || Lambdas.isLambda(owner)) && !owner.isArray()) {
      return InlineCache.of(this);
    }
    MethodHandle target = target(method);
    return new ConstantCallSite(receiverMayBeNull ? Handles.rejectingNull(target, this) : target);
  }

  /** Returns what a virtual call runs for receivers of exactly this class. */
  MethodHandle dispatch(Class<?> receiver) {
    MethodInfo selected =
        resolved != null && owner.isAssignableFrom(receiver)
            ? Members.select(receiver, resolved)
            : null;
    if (selected == null) {
      return opaque();
    }
    if (Lambdas.isLambda(selected.declaring().type())) {
      return lambda(selected, receiver);
    }
    if (WrapperCall.isWrapper(selected.declaring().type())) {
      return wrapper(selected);
    }
    return target(selected);
  }

  /** Shows the call the first receiver of a class, just before it is linked for that class. */
  void expect(Object receiver) {}

  /** Returns a call of the same kind as this, which a lambda's class makes. */
  abstract Call within(Class<?> lambda, MethodInsnNode call);

  /** Returns the target for a method that takes any signature, or null if the call is not one. */
  abstract @Nullable MethodHandle polymorphic();

  /** Returns what runs for a method that has been selected. */
  abstract MethodHandle target(MethodInfo method);

  abstract MethodHandle creation(MethodInfo constructor);

  abstract MethodHandle lambda(MethodInfo method, Class<?> receiver);

  abstract MethodHandle wrapper(MethodInfo method);

  /**
   * Returns what runs a handle that a lambda holds, which has the given type less its last
   * argument.
   */
  abstract MethodHandle following(MethodHandle handle, MethodType site);

  /** Returns the call for one that the agent cannot see through, with a reason for the report. */
  abstract MethodHandle opaque(String why);

  abstract MethodHandle opaque();

  abstract CallSite afterInitialising(Class<?> needed, MethodHandle target);

  /** Returns a site for an inline cache to keep its tests in, with that target. */
  abstract MutableCallSite mutableSite(MethodHandle target);

  /** Returns whether the call may be linked while an attempt runs. */
  abstract boolean linksInPlace();

  boolean isByApplication() {
    return Catalogue.ownerOf(caller) == Owner.APPLICATION;
  }

  /** Returns the call as the original makes it. */
  MethodHandle original() {
    boolean creates = instruction.name.equals("<init>");
    int kind =
        switch (instruction.getOpcode()) {
          case Opcodes.INVOKESTATIC -> Opcodes.H_INVOKESTATIC;
          case Opcodes.INVOKESPECIAL ->
              creates ? Opcodes.H_NEWINVOKESPECIAL : Opcodes.H_INVOKESPECIAL;
          default -> Opcodes.H_INVOKEVIRTUAL;
        };
    JdkPatches.beforeUseOf(instruction.name);
    try {
      MethodHandle handle = lookUp(kind);
      return Handles.ignoringTransaction(
          creates ? MethodHandles.dropArguments(handle.asFixedArity(), 0, Object.class) : handle,
          type);
    } catch (IllegalArgumentException e) {
      if (resolved == null || !Signatures.isWide(instruction.desc)) {
        throw e;
      }
      boolean isSuperCall = kind == Opcodes.H_INVOKESPECIAL && owner != host;
      return OddCalls.withManyParameters(resolved, isSuperCall, type);
    }
  }

  private MethodHandle lookUp(int kind) {
    try {
      return new Constants(mayNotBeCaller() ? Object.class : host)
          .handle(kind, instruction.owner, instruction.name, instruction.desc);
    } catch (NoClassDefFoundError e) {
      if (resolved == null) {
        throw e;
      }
      return OddCalls.withAbsentType(
          kind, owner, kind == Opcodes.H_INVOKESPECIAL ? selectSpecial(resolved) : resolved);
    }
  }

  /** The JDK binds no caller-sensitive method to a class of its own handle package. */
  private boolean mayNotBeCaller() {
    return resolved != null
        && resolved.member().isCallerSensitive()
        && host.getName().startsWith("java.lang.invoke.");
  }

  @DontInline
  @Hidden
  NullPointerException onNull() {
    return new NullPointerException(NullMessages.cannotInvoke(instruction));
  }

  @Override
  public String toString() {
    return owner.getName() + "#" + instruction.name;
  }

  /** A super call starts its search at the caller's superclass, whatever class it names. */
  private MethodInfo selectSpecial(MethodInfo method) {
    if (owner == host || owner.isInterface()) {
      return method;
    }
    MethodInfo nearest =
        Members.resolveMethod(host.getSuperclass(), method.name(), method.descriptor());
    return nearest == null ? method : nearest;
  }

  /** Only the real constructor of {@code Object} registers an object for finalization. */
  static boolean hasFinalizer(Class<?> type) {
    MethodInfo finalizer = Members.resolveMethod(type, "finalize", "()V");
    return finalizer != null && !finalizer.declaring().isPlatform();
  }

  /** Returns the stand-in among the models that has the site's own signature, or null. */
  @Nullable MethodHandle directModel(Class<?> models, String name) {
    String wanted = Signatures.erase(type.toMethodDescriptorString(), false);
    for (MethodInfo model : ClassInfo.of(models).methods()) {
      if (model.name().equals(name)
          && model.is(Opcodes.ACC_PUBLIC)
          && endsWithContext(model)
          && Signatures.erase(model.descriptor(), false).equals(wanted)) {
        return new Constants(models)
            .handle(Opcodes.H_INVOKESTATIC, Type.getInternalName(models), name, model.descriptor())
            .asType(type);
      }
    }
    return null;
  }

  /**
   * Returns the stand-in that has the signature of the method itself, and is to be twinned, or
   * null.
   */
  static @Nullable MethodInfo twinnedModel(MethodInfo method) {
    String wanted = Signatures.erase(method.descriptor(), !method.isStatic());
    for (MethodInfo model : ClassInfo.of(Catalogue.modelClass(method)).methods()) {
      if (model.name().equals(method.name())
          && model.is(Opcodes.ACC_PUBLIC)
          && !model.descriptor().contains(Signatures.TRANSACTION)
          && Signatures.erase(model.descriptor(), false).equals(wanted)) {
        return model;
      }
    }
    return null;
  }

  private boolean endsWithContext(MethodInfo model) {
    return model.descriptor().contains(type.lastParameterType().descriptorString() + ")");
  }
}
