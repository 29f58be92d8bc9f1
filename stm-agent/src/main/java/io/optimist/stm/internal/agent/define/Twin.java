package io.optimist.stm.internal.agent.define;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.TwinNames;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.patch.JdkPatches;
import io.optimist.stm.internal.agent.search.SearchOnly;
import io.optimist.stm.internal.agent.twin.Draft;
import io.optimist.stm.internal.agent.twin.Site;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jdk.Symbols;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.entry.CallableMethod;
import io.optimist.stm.internal.runtime.setup.Pin;
import io.optimist.stm.internal.runtime.setup.Setup;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A twin that has been defined: its class, and what the sites in it stand for. */
public final class Twin {
  /** The static field by which a twin's class leads back here. */
  static final String FIELD = "twin";

  private final MethodInfo method;
  private final Class<?> type;
  private final String name;
  private final MethodType methodType;
  private final List<Site> sites;
  private final boolean asksForCaller;
  private final @Nullable Atomic atomic;
  private @Nullable MethodHandle boxedEntry;
  private @Nullable CallPath path;

  /** Whether the entry point is to try the fast engine. */
  private volatile boolean hot = Setup.PHASED && Setup.PIN != Pin.NONE;

  private boolean boxedEntryIsHot;
  private final List<Runnable> whenHot = new ArrayList<>();

  Twin(Draft draft, Class<?> type) {
    this.method = draft.method;
    this.type = type;
    this.name = draft.code.name;
    this.methodType = typeOf(draft.code.desc);
    this.sites = draft.sites;
    this.asksForCaller = draft.asksForCaller();
    Memory.putReference(type, offsetOfField(type), this);
    atomic = method.member().isAtomic() ? new Atomic() : null;
    if (atomic != null) {
      long offset =
          Symbols.fieldOffset(type, EntryStubs.METHOD_FIELD, EntryStubs.CALLABLE, true, false);
      Memory.putReference(type, offset, atomic);
    }
  }

  /** Returns the twin that the given generated class holds. */
  public static Twin in(Class<?> type) {
    return (Twin) Objects.requireNonNull(Memory.getReference(type, offsetOfField(type)));
  }

  /** Parses an erased descriptor. */
  public static MethodType typeOf(String descriptor) {
    return MethodType.fromMethodDescriptorString(descriptor, ClassLoader.getPlatformClassLoader());
  }

  public MethodInfo method() {
    return method;
  }

  /** Returns whether each call must first name its class to {@code CallerClass}. */
  public boolean asksForCaller() {
    return asksForCaller;
  }

  public @Nullable CallPath path() {
    return path;
  }

  /** Only the first counts, since the twin's own sites are linked as it first runs. */
  public void reachedBy(@Nullable CallPath sites) {
    path = path == null ? sites : path;
  }

  public Site site(int index) {
    return sites.get(index);
  }

  /** Returns what another twin calls. For an atomic method that includes the savepoint. */
  public MethodHandle handle() {
    return find(method.member().isAtomic() ? EntryStubs.NESTED : name, methodType);
  }

  public boolean isHot() {
    return hot;
  }

  /** Has the action run when {@link #entry} starts to give a faster answer. */
  public synchronized void whenHot(Runnable action) {
    if (Setup.PHASED && !hot) {
      whenHot.add(action);
    }
  }

  /** Returns what an atomic method's entry point calls. */
  public MethodHandle entry() {
    int last = methodType.parameterCount() - 1;
    MethodType entryType = methodType.dropParameterTypes(last, last + 1);

    LightTwin light = hot ? lightTwin() : null;
    MethodHandle tracked = find(Signatures.ENTRY_STUB, entryType);
    return light == null
        ? tracked
        : FastEntry.define(light, tracked, Objects.requireNonNull(atomic));
  }

  /** Calls {@link #entry} with boxed arguments. */
  @Hidden
  public @Nullable Object enter(@Nullable Object[] arguments) throws Throwable {
    MethodHandle spread = boxedEntry;
    if (spread == null || boxedEntryIsHot != hot) {
      boxedEntryIsHot = hot;
      MethodHandle entry = entry();
      spread = entry.asType(entry.type().generic()).asSpreader(Object[].class, arguments.length);
      boxedEntry = spread;
    }
    return (Object) spread.invokeExact(arguments);
  }

  Class<?> type() {
    return type;
  }

  static long offsetOfField(Class<?> type) {
    return Symbols.fieldOffset(type, FIELD, Signatures.OBJECT, true, false);
  }

  private MethodHandle find(String methodName, MethodType signature) {
    return find(type, methodName, signature);
  }

  /** It is only for speed, so a class that cannot be loaded for it is no reason to fail. */
  private @Nullable LightTwin lightTwin() {
    try {
      return Twins.lightOf(method, 0);
    } catch (LinkageError e) {
      return null;
    }
  }

  static MethodHandle find(Class<?> type, String methodName, MethodType signature) {
    Classes.initialize(type); // Or else the JDK would generate code to do it, for each signature.
    try {
      return Classes.trustedLookup().findStatic(type, methodName, signature);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "the twin of " + TwinNames.originalClass(type.getName()) + " is broken", e);
    }
  }

  /** Lets the runtime call the twin again, with boxed arguments. */
  private final class Atomic extends CallableMethod {
    private @Nullable MethodHandle outermost;
    private @Nullable MethodHandle inner;
    private @Nullable MethodHandle light;
    private boolean hidden;

    Atomic() {
      super(
          method.toString(),
          method.member().isStrict(),
          method.member().isIrrevocable(),
          SearchOnly.onlySearches(method));
    }

    @Override
    protected void becomeHot() {
      StackRoom.forLinking();
      synchronized (Twin.this) {
        hot = true;
      }
      for (Runnable action : whenHot) {
        action.run();
      }
    }

    @Override
    public @Nullable MethodHandle lightTwin() {
      MethodHandle spread = light;
      LightTwin twin = spread == null ? Twin.this.lightTwin() : null;
      if (twin != null) {
        int arguments = methodType.parameterCount() - 1;
        spread =
            twin.handle()
                .asType(methodType.generic().changeParameterType(arguments, long.class))
                .asSpreader(0, Object[].class, arguments);
        light = spread;
      }
      return spread;
    }

    /** Nothing may take the exception's place, and with a full heap nothing is even tried. */
    @Override
    public void beforeThrowing(Throwable thrown) {
      if (!hidden && !(thrown instanceof OutOfMemoryError)) {
        try {
          StackRoom.forLinking();
          JdkPatches.hideTwins();
          hidden = true;
        } catch (VirtualMachineError noRoom) {
          // This trace shows twins, and the next exception tries again.
        }
      }
    }

    @Override
    @Hidden
    protected @Nullable Object call(
        @Nullable Object[] arguments, Transaction transaction, boolean nested) throws Throwable {
      MethodHandle spread = nested ? inner : outermost;
      if (spread == null) {
        StackRoom.forLinking();
        MethodHandle target = nested ? handle() : find(name, methodType);
        MethodType boxed =
            methodType.generic().changeParameterType(arguments.length, Transaction.class);
        spread = target.asType(boxed).asSpreader(0, Object[].class, arguments.length);
        if (nested) {
          inner = spread;
        } else {
          outermost = spread;
        }
      }
      return (Object) spread.invokeExact(arguments, transaction);
    }
  }
}
