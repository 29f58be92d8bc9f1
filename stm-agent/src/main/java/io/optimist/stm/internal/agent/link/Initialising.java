package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.define.StackRoom;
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
 */
final class Initialising extends MutableCallSite {
  private static final MethodHandle CHECK =
      Handles.findStatic(Initialising.class, "check", void.class, Initialising.class);

  private final Class<?> needed;
  private final MethodHandle afterwards;

  /** A thread that is itself inside the class's initialiser, and so never waits for it. */
  private volatile @Nullable Thread initialiser;

  private Initialising(Class<?> needed, MethodHandle afterwards) {
    super(afterwards);
    this.needed = needed;
    this.afterwards = afterwards;
    setTarget(MethodHandles.foldArguments(afterwards, CHECK.bindTo(this)));
  }

  static CallSite site(Class<?> needed, MethodHandle target) {
    return Classes.isInitialized(needed)
        ? new ConstantCallSite(target)
        : new Initialising(needed, target);
  }

  @Hidden
  static void check(Initialising site) throws Throwable {
    if (Thread.currentThread().equals(site.initialiser)) {
      Classes.initialize(site.needed); // Throws if the initialiser has failed since.
    } else {
      StackRoom.forLinking();
      Initialisers.initialise(site.needed);
    }
    if (Classes.isInitialized(site.needed)) {
      site.initialiser = null;
      site.setTarget(site.afterwards);
    } else {
      site.initialiser = Thread.currentThread();
    }
  }
}
