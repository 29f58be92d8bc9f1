package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.agent.define.Twins;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;

/**
 * The site by which an atomic method enters its twin. Every twin is reached from one of these, so
 * pointing them at new twins retires all the old ones. The JIT treats the target as a constant.
 */
public final class EntrySite extends MutableCallSite {
  /** Also the lock under which targets are set. */
  private static final Set<EntrySite> ALL = Collections.newSetFromMap(new WeakHashMap<>());

  private static volatile int generation;

  private final MethodInfo method;

  private EntrySite(MethodInfo method, MethodHandle entry) {
    super(entry);
    this.method = method;
  }

  static EntrySite of(MethodInfo method) {
    int madeIn = generation;
    EntrySite site = new EntrySite(method, entryOf(method));
    synchronized (ALL) {
      ALL.add(site);
      if (madeIn != generation) {
        site.unlink();
      }
    }
    return site;
  }

  /**
   * Has later transactions make their twins anew. It loads none of the user's classes, and so may
   * be called from a transformer.
   */
  public static void retireTwins() {
    synchronized (ALL) {
      Twins.forgetAll();
      BoxedCall.forgetAll();
      generation = generation + 1;
      for (EntrySite site : ALL) {
        site.unlink();
      }
    }
  }

  static MethodHandle relink(EntrySite site) {
    StackRoom.forLinking();
    int madeIn = generation;
    MethodHandle entry = entryOf(site.method);
    synchronized (ALL) {
      if (madeIn == generation) {
        site.setTarget(entry);
      }
    }
    return entry;
  }

  private static MethodHandle entryOf(MethodInfo method) {
    return Objects.requireNonNull(Twins.of(method)).entry();
  }

  private void unlink() {
    MethodHandle relink =
        Handles.findStatic(EntrySite.class, "relink", MethodHandle.class, EntrySite.class);
    setTarget(MethodHandles.foldArguments(MethodHandles.exactInvoker(type()), relink.bindTo(this)));
  }
}
