package io.optimist.stm.internal.agent.link;

import io.optimist.stm.Stm;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.catalogue.Treatment;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Mockito;
import io.optimist.stm.internal.agent.classes.Owner;
import io.optimist.stm.internal.agent.define.Twin;
import io.optimist.stm.internal.agent.define.Twins;
import io.optimist.stm.internal.agent.model.Streams;
import io.optimist.stm.internal.agent.patch.JdkPatches;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.Hidden;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** One call instruction of a tracked method, and what it becomes inside a transaction. */
final class Call {
  final MethodType type;
  final Class<?> host;

  /** What a caller-sensitive method is to see. */
  final Class<?> caller;

  private final MethodInsnNode instruction;
  private final Class<?> owner;

  /** Null if the JVM would throw, and for the methods of handles that take any signature. */
  private final @Nullable MethodInfo resolved;

  Call(Class<?> host, MethodInsnNode instruction) {
    this(host, instruction, host);
  }

  /** Calls with the rights of {@code host}, and in the name of {@code caller}. */
  Call(Class<?> host, MethodInsnNode instruction, Class<?> caller) {
    this.caller = caller;
    this.host = host;
    this.instruction = instruction;
    boolean isStatic = instruction.getOpcode() == Opcodes.INVOKESTATIC;
    type = Twin.typeOf(Signatures.twin(instruction.name, instruction.desc, !isStatic));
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
    MethodHandle polymorphic = Indirections.ofPolymorphic(owner, instruction, this);
    if (polymorphic != null) {
      return new ConstantCallSite(polymorphic);
    }
    if (method == null) {
      return new ConstantCallSite(opaque());
    }
    if (method.isConstructor()) {
      Boundaries.beforeLinking(owner);
      return new ConstantCallSite(Boundaries.between(host, owner, false, create(method)));
    }
    if (method.isStatic()) {
      return Initialising.site(method.declaring().type(), target(method));
    }
    if (instruction.getOpcode() == Opcodes.INVOKESPECIAL) {
      method = selectSpecial(method);
    } else if ((!method.cannotBeOverridden() || Lambdas.isLambda(owner)) && !owner.isArray()) {
      return new InlineCache(this);
    }
    MethodHandle target = target(method);
    return new ConstantCallSite(receiverMayBeNull ? Handles.rejectingNull(target, this) : target);
  }

  /** Links one constructor's call of another, which has a twin whatever the catalogue says. */
  MethodHandle chain() {
    Boundaries.beforeLinking(owner);
    Twin twin = resolved == null ? null : Twins.of(resolved);
    if (resolved == null) {
      return original(); // Looking for it throws.
    }
    if (twin == null) {
      throw new NoSuchMethodError(owner.getName() + ".<init>" + instruction.desc);
    }
    return Boundaries.between(host, owner, true, twin.handle());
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
      Boundaries.beforeLinking(receiver);
      return Boundaries.between(host, receiver, true, Lambdas.target(selected, this));
    }
    if (WrapperCall.isWrapper(selected.declaring().type())) {
      return WrapperCall.target(selected, this);
    }
    return target(selected);
  }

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

  /** Returns the original call of a method of the JDK that is known to do no harm. */
  MethodHandle harmless() {
    return instruction.desc.contains(")[") ? Handles.recordingArray(original()) : original();
  }

  /** Returns the original call, made irrevocably, with a reason for the report. */
  MethodHandle opaque(String why) {
    return Handles.irrevocably(original(), this + ": " + why);
  }

  /** Returns a call that throws, since its writes could not be undone. */
  MethodHandle tooLarge(MethodInfo method) {
    return Handles.refusing(
        type, method + " is too large to be tracked, so a transaction could not undo it; split it");
  }

  private MethodHandle opaque() {
    return Handles.irrevocably(original(), toString());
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

  private MethodHandle target(MethodInfo method) {
    if (mayLookAtStack(method)) {
      JdkPatches.hideTwins();
    }
    if (method.member().isUntracked()) {
      return original();
    }
    Boundaries.beforeLinking(method.declaring().type());
    MethodHandle real = Notices.of(method, treated(method));
    real = Boundaries.between(host, method.declaring().type(), !method.isStatic(), real);
    real = Parts.onBehalfOfWhole(host, method, real);
    return Mockito.isPresent() ? unlessMocked(method, real) : real;
  }

  /** Mockito leaves private methods and super calls alone. */
  private MethodHandle unlessMocked(MethodInfo method, MethodHandle real) {
    if (method.is(Opcodes.ACC_PRIVATE | Opcodes.ACC_NATIVE)
        || instruction.getOpcode() == Opcodes.INVOKESPECIAL) {
      return real;
    }
    MethodHandle mocked;
    try {
      mocked = opaque("it is mocked");
    } catch (LinkageError namesMissingClass) {
      return real; // Mockito cannot mock such a method either.
    }
    return Mocks.ifMocked(method, mocked, real);
  }

  private MethodHandle treated(MethodInfo method) {
    return switch (Catalogue.treatment(method)) {
      case HARMLESS -> harmless();
      case MODEL -> model(method);
      case TRACKED -> twin(method);
      case HARMLESS_IF_NEW -> Handles.ifReceiver("prepareToChange", harmless(), opaque());
      case TRACKED_IF_NEW -> Handles.ifReceiver("mayTrack", twin(method), opaque());
      case TRACKED_IF_PRIVATE ->
          Handles.ifReceiver("isPrivate", twin(method), Callbacks.tracked(method, opaque()));
      case HARMLESS_IF_SHARED ->
          Handles.ifReceiver("mayHoldRevocableWrites", twin(method), harmless());
      case MODEL_IF_SHARED -> Handles.ifReceiver("isOwnOrOverridden", twin(method), model(method));
      case TRACKED_ON_HEAP -> Handles.ifReceiver("isOnHeap", twin(method), opaque());
      case RAW -> UnsafeCalls.of(method, this);
      default -> Indirections.of(method, this);
    };
  }

  private MethodHandle twin(MethodInfo method) {
    Twin twin = Twins.of(method);
    if (twin == null) {
      return Twins.isTooLarge(method) ? tooLarge(method) : opaque(Twins.obstacle(method));
    }
    return twin.asksForCaller() ? Handles.naming(caller, twin.handle()) : twin.handle();
  }

  /** Through a handle, a method that asks for its caller would get a class of the JDK's making. */
  MethodHandle asItIs(MethodInfo method) {
    Twin twin = method.member().isCallerSensitive() ? Twins.of(method) : null;
    return twin != null && twin.asksForCaller() ? twin(method) : original();
  }

  private MethodHandle create(MethodInfo constructor) {
    if (mayLookAtStack(constructor)) {
      JdkPatches.hideTwins();
    }
    Treatment treatment = Catalogue.treatment(constructor);
    if (treatment == Treatment.TRACKED && !hasFinalizer(owner) && Twins.of(constructor) != null) {
      return twin(constructor);
    }
    if (treatment == Treatment.TRACKED && Twins.isTooLarge(constructor)) {
      return tooLarge(constructor);
    }
    MethodHandle real = treatment == Treatment.HARMLESS ? original() : opaque();
    return Handles.recordingObject(real, constructor.declaring().layout());
  }

  /** A model that ends with the transaction is called as it is; any other is twinned. */
  private MethodHandle model(MethodInfo method) {
    Class<?> models = Catalogue.modelClass(method);
    if (models == Streams.class && !Streams.forks(host)) {
      return twin(method);
    }
    String wanted = type.toMethodDescriptorString();
    for (MethodInfo model : ClassInfo.of(models).methods()) {
      if (!model.name().equals(method.name()) || !model.is(Opcodes.ACC_PUBLIC)) {
        continue;
      }
      if (Signatures.twin(model.name(), model.descriptor(), false).equals(wanted)) {
        return twin(model);
      }
      if (Signatures.erase(model.descriptor(), false).equals(Signatures.erase(wanted, false))) {
        String name = Type.getInternalName(models);
        return new Constants(models)
            .handle(Opcodes.H_INVOKESTATIC, name, model.name(), model.descriptor())
            .asType(type);
      }
    }
    return opaque();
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

  /** So may any irrevocable call. The API's hooks and time-outs run above an entry stub. */
  private static boolean mayLookAtStack(MethodInfo method) {
    Class<?> declaring = method.declaring().type();
    return method.member().isUntracked()
        || Throwable.class.isAssignableFrom(declaring)
        || (declaring == Stm.class
            && (method.name().startsWith("after") || method.name().startsWith("retry")));
  }
}
