package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.bytecode.Freshness;
import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.catalogue.Trait;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Mockito;
import io.optimist.stm.internal.agent.define.LightTwin;
import io.optimist.stm.internal.agent.define.Twins;
import io.optimist.stm.internal.agent.model.LightModels;
import io.optimist.stm.internal.agent.model.Sorts;
import io.optimist.stm.internal.agent.model.Streams;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.fast.FastChecks;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A call in a light twin. It runs another light twin, a light model, or a method of the JDK that
 * never blocks and calls none of the user's code. Any other call ends the attempt.
 */
final class LightCall extends Call {
  private static final MethodHandle REFUSE =
      Handles.findStatic(LightCall.class, "refuse", void.class);
  private static final MethodHandle VALIDATE =
      Handles.findStatic(FastChecks.class, "validate", void.class, long.class);
  private static final MethodHandle REQUIRE_LOCK =
      Handles.findStatic(FastChecks.class, "requireLock", void.class, long.class);

  private static final MethodHandle SAVE_SEED =
      Handles.findStatic(LightModels.class, "saveSeed", void.class, long.class);

  /** Null for a call that a lambda's class makes. */
  private final @Nullable MutableCallSite site;

  private final int freshArguments;
  private final boolean needsFreshResult;

  LightCall(
      Class<?> host,
      MethodInsnNode instruction,
      @Nullable MutableCallSite site,
      int freshArguments) {
    super(host, instruction, host, long.class);
    this.freshArguments = freshArguments;
    needsFreshResult =
        site != null && Freshness.expectsFreshResult(instruction, (freshArguments & 1) != 0);
    this.site = site;
  }

  /** Returns a target that leaves the transaction to the tracked engine. */
  static MethodHandle refusal(MethodType type) {
    return Handles.throwing(type, REFUSE);
  }

  @SuppressWarnings("DoNotCallSuggester") // Only handles call it.
  static void refuse() {
    throw Signal.INSTANCE;
  }

  /** Has a reader check its reads before it calls the target. */
  static MethodHandle validating(MethodHandle target) {
    return after(VALIDATE, target);
  }

  /** Links one constructor's call of another. */
  MethodHandle chain() {
    return resolved == null ? opaque() : twin(resolved);
  }

  /**
   * Returns the call of a method that the catalogue calls harmless, at least for these arguments.
   */
  MethodHandle harmless(MethodInfo method) {
    return Catalogue.isContained(method) ? direct(method) : opaque();
  }

  @Override
  MethodHandle target(MethodInfo method) {
    // A mock records its calls. What a parallel stream does depends on the descriptor's state.
    if (method.member().isUntracked()
        || Mockito.isPresent()
        || Catalogue.has(method, Trait.SPLITS)) {
      return opaque();
    }
    MethodHandle target = Catalogue.has(method, Trait.READS) ? direct(method) : treated(method);
    if (Catalogue.has(method, Trait.DRAWS)) {
      return after(SAVE_SEED, target);
    }
    // Times that are read under the lock are in commit order.
    return Catalogue.has(method, Trait.CLOCK) ? after(REQUIRE_LOCK, target) : target;
  }

  @Override
  MethodHandle creation(MethodInfo constructor) {
    if (Throwable.class.isAssignableFrom(owner) || hasFinalizer(owner)) {
      return opaque();
    }
    if (Catalogue.has(constructor, Trait.READS)) {
      return direct(constructor);
    }
    return switch (Catalogue.treatment(constructor)) {
      case TRACKED -> twin(constructor);
      case HARMLESS -> harmless(constructor);
      default -> opaque();
    };
  }

  @Override
  Call within(Class<?> lambda, MethodInsnNode call) {
    LightCall inner = new LightCall(lambda, call, null, 0);
    inner.path = path;
    if (call.name.equals("<init>")) {
      PendingLink.requireInitialised(inner.owner);
    }
    return inner;
  }

  @Override
  @Nullable MethodHandle polymorphic() {
    return resolved == null || owner == MethodHandle.class || owner == VarHandle.class
        ? opaque()
        : null;
  }

  @Override
  MethodHandle lambda(MethodInfo method, Class<?> receiver) {
    return withFreshResult(Lambdas.target(method, this));
  }

  @Override
  MethodHandle wrapper(MethodInfo method) {
    return opaque();
  }

  @Override
  MethodHandle following(MethodHandle handle, MethodType type) {
    return refusal(type);
  }

  @Override
  MethodHandle opaque(String why) {
    return opaque();
  }

  @Override
  MethodHandle opaque() {
    return refusal(type);
  }

  @Override
  CallSite afterInitialising(Class<?> needed, MethodHandle target) {
    PendingLink.requireInitialised(needed);
    return new ConstantCallSite(target);
  }

  @Override
  MutableCallSite mutableSite(MethodHandle target) {
    if (site == null) {
      return new MutableCallSite(target);
    }
    site.setTarget(target);
    return site;
  }

  @Override
  boolean linksInPlace() {
    return false;
  }

  private MethodHandle treated(MethodInfo method) {
    return switch (Catalogue.treatment(method)) {
      case TRACKED -> twin(method);
      case HARMLESS -> harmless(method);
      case MODEL -> model(method);
      case TRACKED_ON_HEAP ->
          MethodHandles.guardWithTest(
              Handles.findStatic(LightModels.class, "isOnHeap", boolean.class, Object.class),
              twin(method),
              opaque());
      case RAW -> raw(method);
      default -> opaque();
    };
  }

  private MethodHandle twin(MethodInfo method) {
    LightTwin twin = Twins.lightOf(method, freshArguments);
    if (twin == null) {
      return opaque();
    }
    twin.reachedBy(path);
    return twin.returnsFresh() ? twin.handle() : withFreshResult(twin.handle());
  }

  /** Checks the guess that the caller's twin has made of the result. */
  private MethodHandle withFreshResult(MethodHandle target) {
    return needsFreshResult ? Handles.filterResult(target, FreshResults.REQUIRE) : target;
  }

  /** A reader checks its reads before it has the JDK make something of them, which may be large. */
  private MethodHandle direct(MethodInfo method) {
    if (Catalogue.mayAskProvider(method)) {
      // An atomic method that the provider calls can tell that its thread holds the lock, and then
      // leaves the whole transaction to the tracked engine. Of a reader it would see no sign.
      return withFreshResult(after(REQUIRE_LOCK, original()));
    }
    boolean makesNothingLarge =
        type.returnType().isPrimitive()
            || method.descriptor().startsWith("()")
            || MethodType.methodType(method.declaring().type()).hasWrappers();
    return withFreshResult(makesNothingLarge ? original() : validating(original()));
  }

  private MethodHandle model(MethodInfo method) {
    if (Catalogue.modelClass(method) == Streams.class && !Streams.forks(host)) {
      return twin(method);
    }
    if (Catalogue.modelClass(method) == Sorts.class && (freshArguments & 1) != 0) {
      return original();
    }
    MethodInfo twinned = twinnedModel(method);
    if (twinned != null) {
      return twin(twinned);
    }
    MethodHandle model = directModel(LightModels.class, method.name());
    return model == null ? opaque() : withFreshResult(model);
  }

  /** Plain and ordered loads from the heap, and plain stores to arrays of primitives. */
  private MethodHandle raw(MethodInfo method) {
    String name = method.name();
    Type[] parameters = Type.getArgumentTypes(method.descriptor());
    int first =
        parameters.length > 0 && parameters[0].getClassName().startsWith("jdk.internal.") ? 1 : 0;
    if (needsFreshResult
        || parameters.length < first + 2
        || !UnsafeCalls.isLocation(parameters, first)) {
      return opaque();
    }
    int holder = first + (method.isStatic() ? 0 : 1);
    MethodHandle barrier;
    if (name.startsWith("get") && !name.startsWith("getAnd")) {
      barrier =
          Handles.findStatic(
              LightModels.class, "beforeRawRead", void.class, Object.class, long.class, long.class);
    } else if (name.startsWith("put")
        && !name.contains("Reference")
        && !name.contains("Object")
        && !UnsafeCalls.isOrdered(name)) {
      barrier =
          Handles.findStatic(
              LightModels.class,
              "beforeRawWrite",
              void.class,
              int.class,
              Object.class,
              long.class,
              long.class);
      barrier =
          MethodHandles.insertArguments(
              barrier,
              0,
              1 << Memory.sizeShift(FieldInfo.kindOf(parameters[first + 2].getDescriptor())));
    } else {
      return opaque();
    }
    return MethodHandles.foldArguments(
        original(),
        MethodHandles.permuteArguments(
            barrier,
            type.changeReturnType(void.class),
            holder,
            holder + 1,
            type.parameterCount() - 1));
  }

  private static MethodHandle after(MethodHandle check, MethodHandle target) {
    return MethodHandles.foldArguments(target, target.type().parameterCount() - 1, check);
  }
}
