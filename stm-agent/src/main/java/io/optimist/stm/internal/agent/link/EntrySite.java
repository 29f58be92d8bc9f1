package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.agent.define.Twin;
import io.optimist.stm.internal.agent.define.Twins;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MutableCallSite;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;

/**
 * The site by which an atomic method enters its twin. Every twin is reached from one of these, so
 * pointing them at new twins retires all the old ones. The JIT treats the target as a constant.
 */
public final class EntrySite extends MutableCallSite implements Runnable {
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
    Twin twin = Objects.requireNonNull(Twins.of(method));
    boolean wasHot = twin.isHot();
    EntrySite site = new EntrySite(method, twin.entry());
    twin.whenHot(site);
    synchronized (ALL) {
      ALL.add(site);
      if (madeIn != generation || twin.isHot() != wasHot) {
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
      DynamicCalls.forgetAll();
      generation = generation + 1;
      for (EntrySite site : ALL) {
        site.unlink();
      }
    }
  }

  static MethodHandle relink(EntrySite site) {
    StackRoom.forLinking();
    int madeIn = generation;
    Twin twin = Objects.requireNonNull(Twins.of(site.method));
    twin.whenHot(site);
    MethodHandle entry = twin.entry();
    synchronized (ALL) {
      if (madeIn == generation) {
        site.setTarget(entry);
      }
    }
    return entry;
  }

  /**
   * Called when the method has become hot. A linking that is under way may not know, and is
   * dropped.
   */
  @Override
  public void run() {
    synchronized (ALL) {
      generation = generation + 1;
      unlink();
    }
  }

  private void unlink() {
    MethodHandle relink =
        Handles.findStatic(EntrySite.class, "relink", MethodHandle.class, EntrySite.class);
    setTarget(Handles.choosing(type(), relink.bindTo(this)));
  }
}
