package io.optimist.stm.internal.agent.link;

import io.optimist.stm.Stm;
import io.optimist.stm.internal.agent.bytecode.Freshness;
import io.optimist.stm.internal.agent.bytecode.Ownership;
import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.catalogue.Treatment;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Mockito;
import io.optimist.stm.internal.agent.classes.Owner;
import io.optimist.stm.internal.agent.define.CallPath;
import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.agent.define.Twin;
import io.optimist.stm.internal.agent.define.Twins;
import io.optimist.stm.internal.agent.model.ListCursor;
import io.optimist.stm.internal.agent.model.Monitors;
import io.optimist.stm.internal.agent.model.Sorts;
import io.optimist.stm.internal.agent.model.Streams;
import io.optimist.stm.internal.agent.patch.JdkPatches;
import io.optimist.stm.internal.agent.twin.Site;
import io.optimist.stm.internal.barrier.Instances;
import io.optimist.stm.internal.barrier.Ranges;
import io.optimist.stm.internal.runtime.admission.ThreadContext;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.word.Shape;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/** A call in a twin of the tracked engine. */
final class TrackedCall extends Call {
  private int freshArguments;
  private boolean onlySteps;

  /** Whether the receiver that is being linked for was fresh. Only speed depends on it. */
  private boolean expectsFresh;

  TrackedCall(Class<?> host, MethodInsnNode instruction) {
    this(host, instruction, host);
  }

  TrackedCall(Class<?> host, MethodInsnNode instruction, Class<?> caller) {
    super(host, instruction, caller, Transaction.class);
  }

  /** Has the callee rely on what is known at the site. Call it before linking. */
  TrackedCall at(Site site, CallPath sites) {
    path = sites;
    freshArguments = site.freshArguments | (site.onlySteps ? Freshness.RESULT_IS_STEPPED : 0);
    onlySteps = site.onlySteps;
    return this;
  }

  @Override
  void expect(Object receiver) {
    expectsFresh =
        ThreadContext.current().running() instanceof Transaction transaction
            && transaction.fresh.isFresh(receiver, Shape.HASHED);
  }

  @Override
  MethodHandle dispatch(Class<?> receiver) {
    boolean steps = owner == Iterator.class;
    if (steps && receiver == OwnIterator.class) {
      TrackedCall step = new TrackedCall(host, instruction);
      step.path = path;
      step.freshArguments = 1;
      return OwnIterator.stepping(Handles.of(step.link(true)));
    }
    boolean usesCursor =
        (steps && receiver == ListCursor.class)
            || (onlySteps
                && receiver == ArrayList.class
                && instruction.name.equals("iterator")
                && ListCursor.IS_ALLOWED
                && !Mockito.isPresent());
    return usesCursor
        ? Objects.requireNonNull(directModel(ListCursor.class, instruction.name))
        : super.dispatch(receiver);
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
    twin.reachedBy(path);
    return Boundaries.between(host, owner, true, twin.handle());
  }

  @Override
  Call within(Class<?> lambda, MethodInsnNode call) {
    TrackedCall inner = new TrackedCall(lambda, call);
    inner.path = path;
    return inner;
  }

  @Override
  @Nullable MethodHandle polymorphic() {
    return Indirections.ofPolymorphic(owner, instruction, this);
  }

  @Override
  MethodHandle creation(MethodInfo constructor) {
    Boundaries.beforeLinking(owner);
    return Boundaries.between(host, owner, false, create(constructor));
  }

  @Override
  MethodHandle lambda(MethodInfo method, Class<?> receiver) {
    Boundaries.beforeLinking(receiver);
    return Boundaries.between(host, receiver, true, Lambdas.target(method, this));
  }

  @Override
  MethodHandle wrapper(MethodInfo method) {
    return WrapperCall.target(method, this);
  }

  @Override
  MethodHandle following(MethodHandle handle, MethodType site) {
    return Indirections.following(handle, site);
  }

  @Override
  CallSite afterInitialising(Class<?> needed, MethodHandle target) {
    return Initialising.site(needed, target);
  }

  @Override
  MutableCallSite mutableSite(MethodHandle target) {
    return new MutableCallSite(target);
  }

  @Override
  boolean linksInPlace() {
    return true;
  }

  /** Returns the original call of a method of the JDK that is known to do no harm. */
  MethodHandle harmless() {
    return instruction.desc.contains(")[") ? Handles.recordingArray(original()) : original();
  }

  /** It is made irrevocably. */
  @Override
  MethodHandle opaque(String why) {
    return Handles.irrevocably(original(), this + ": " + why);
  }

  /** Returns a call that throws, since its writes could not be undone. */
  MethodHandle tooLarge(MethodInfo method) {
    return Handles.refusing(
        type, method + " is too large to be tracked, so a transaction could not undo it; split it");
  }

  @Override
  MethodHandle opaque() {
    return Handles.irrevocably(original(), toString());
  }

  @Override
  MethodHandle target(MethodInfo method) {
    if (mayLookAtStack(method)) {
      JdkPatches.hideTwins();
    }
    if (method.member().isUntracked()) {
      return method.name().startsWith("$jacoco")
          ? original()
          : Handles.after(
              Handles.findStatic(
                  Monitors.class, "beforeUntrackedCall", void.class, Transaction.class),
              original());
    }
    Boundaries.beforeLinking(method.declaring().type());
    MethodHandle real = Notices.of(method, this, treated(method));
    real = Boundaries.between(host, method.declaring().type(), !method.isStatic(), real);
    real = Boundaries.lending(host, method, real);
    real = Boundaries.ofStream(host, method, real, this);
    real = Parts.onBehalfOfWhole(host, method, real);
    return Mockito.isPresent() ? unlessMocked(method, real) : real;
  }

  /** Returns an irrevocable call whose callbacks are tracked. */
  private MethodHandle followed(MethodInfo method) {
    return Handles.irrevocably(FollowedCall.of(method, this, original()), toString());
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
      case TRACKED -> twinForFreshArguments(method);
      case HARMLESS_IF_NEW -> Handles.ifReceiver("prepareToChange", harmless(), opaque());
      case TRACKED_IF_NEW -> Handles.ifReceiver("mayTrack", twin(method), followed(method));
      case TRACKED_IF_PRIVATE ->
          Handles.ifReceiver(
              "isPrivate", twin(method), Callbacks.tracked(method, followed(method)));
      case HARMLESS_IF_SHARED ->
          Handles.ifReceiver("mayHoldRevocableWrites", twin(method), harmless());
      case HARMLESS_IF_LOCAL -> Handles.ifReceiver("isLocalPart", harmless(), twin(method));
      case MODEL_IF_SHARED -> Handles.ifReceiver("isOwnOrOverridden", twin(method), model(method));
      case TRACKED_ON_HEAP -> Handles.ifReceiver("isOnHeap", twin(method), opaque());
      case RAW -> UnsafeCalls.of(method, this);
      default -> Indirections.of(method, this);
    };
  }

  /** A library may keep an argument as a part of its state, which is undone with the rest. */
  private MethodHandle twinForFreshArguments(MethodInfo method) {
    Owner callee = Catalogue.ownerOf(method.declaring().type());
    if (callee != Owner.PLATFORM
        && (callee != Catalogue.ownerOf(host) || callee == Owner.DISPATCHER)) {
      return twin(method);
    }
    if ((freshArguments & 1) != 0
        || method.isStatic()
        || !(Freshness.isMostlyFresh(instruction.owner)
            || (expectsFresh
                && Ownership.changesContainer(method.declaring().type(), method.name())))
        || !method.declaring().isPlatform()
        || method.declaring().layout() != Instances.IS_HASHED
        || Twins.of(method, freshArguments | 1) == null) {
      return twin(method, freshArguments);
    }
    // One question here spares one at each access.
    MethodHandle later =
        Handles.findStatic(
            TrackedCall.class,
            "linkForShared",
            MethodHandle.class,
            MethodInfo.class,
            int.class,
            MutableCallSite.class);
    MutableCallSite ifShared = new MutableCallSite(twin(method, freshArguments | 1));
    ifShared.setTarget(
        Handles.choosing(
            type, MethodHandles.insertArguments(later, 0, method, freshArguments, ifShared)));
    return Handles.ifReceiver(
        "isFreeToWrite", twin(method, freshArguments | 1), ifShared.dynamicInvoker());
  }

  static MethodHandle linkForShared(MethodInfo method, int fresh, MutableCallSite site) {
    StackRoom.forLinking();
    site.setTarget(Objects.requireNonNull(Twins.of(method, fresh)).handle());
    return site.getTarget();
  }

  MethodHandle twin(MethodInfo method) {
    return twin(method, 0);
  }

  private MethodHandle twin(MethodInfo method, int fresh) {
    Twin twin = Twins.of(method, fresh);
    if (twin == null) {
      return Twins.isTooLarge(method) ? tooLarge(method) : opaque(Twins.obstacle(method));
    }
    twin.reachedBy(path);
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
      return onlySteps && OwnIterator.suits(owner)
          ? OwnIterator.creating(constructor, twin(constructor))
          : twin(constructor);
    }
    if (treatment == Treatment.TRACKED && Twins.isTooLarge(constructor)) {
      return tooLarge(constructor);
    }
    MethodHandle real = treatment == Treatment.HARMLESS ? original() : followed(constructor);
    return Handles.recordingObject(real, constructor.declaring().layout());
  }

  /** A model that ends with the transaction is called as it is; any other is twinned. */
  private MethodHandle model(MethodInfo method) {
    Class<?> models = Catalogue.modelClass(method);
    if (models == Streams.class
        ? !Streams.forks(host)
        : models == Sorts.class && !Ranges.ARE_ALLOWED) {
      return twin(method);
    }
    MethodInfo twinned = twinnedModel(method);
    MethodHandle model = twinned == null ? directModel(models, method.name()) : twin(twinned);
    return model == null ? opaque() : model;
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
