package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.entry.Initialisers;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;
import org.jspecify.annotations.Nullable;

/**
 * A site that initialises a class first, as the instruction that it replaces would. It keeps
 * checking while the initialiser runs, and for good if that failed.
 *
 * <p>An initialiser that starts a transaction may be running on another thread, and wait there for
 * this attempt. So the attempt makes way before it waits for such a class, and starts again.
 */
final class Initialising extends MutableCallSite {
  private static final MethodHandle CHECK =
      Handles.findStatic(Initialising.class, "check", void.class, Initialising.class);

  private final Class<?> needed;
  private final MethodHandle afterwards;
  private volatile boolean mustMakeWay;

  /** A thread that is itself inside the class's initialiser, and so never waits for it. */
  private volatile @Nullable Thread initialiser;

  /** What the initialiser threw at an attempt that had made way, kept for the next one. */
  private volatile @Nullable Error failure;

  private Initialising(Class<?> needed, MethodHandle afterwards) {
    super(afterwards.type());
    this.needed = needed;
    this.afterwards = afterwards;
    mustMakeWay = AtomicInitialisers.startTransaction(needed);
    setTarget(MethodHandles.foldArguments(afterwards, CHECK.bindTo(this)));
  }

  static CallSite site(Class<?> needed, MethodHandle target) {
    return Classes.isInitialized(needed)
        ? new ConstantCallSite(target)
        : new Initialising(needed, target);
  }

  @Hidden
  static void check(Initialising site) {
    Error failure = site.failure;
    if (failure != null) {
      site.failure = null;
      throw failure;
    }
    if (site.mayWaitForTransaction() && Initialisers.makeWay()) {
      site.initialiseOutside();
    } else {
      Classes.initialize(site.needed);
    }
    if (Classes.isInitialized(site.needed)) {
      site.initialiser = null;
      site.setTarget(site.afterwards);
    }
    Initialisers.throwIfDisplaced();
  }

  private boolean mayWaitForTransaction() {
    if (!mustMakeWay
        || Classes.isInitialized(needed)
        || Thread.currentThread().equals(initialiser)) {
      return false;
    }
    if (Initialisers.isRunningForSupertypeOf(needed)) {
      initialiser = Thread.currentThread();
      return false;
    }
    return true;
  }

  private void initialiseOutside() {
    try {
      Classes.initialize(needed);
    } catch (Error e) {
      failure = e;
    } finally {
      mustMakeWay = false;
    }
  }
}
