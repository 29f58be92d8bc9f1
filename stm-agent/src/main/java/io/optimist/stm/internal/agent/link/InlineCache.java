package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.jit.Hidden;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A virtual call. The first few receiver classes get a test and a constant target, which the JIT
 * inlines through. The rest are looked up by class at each call.
 *
 * <p>The JDK generates several classes for a test, so a site gets none for its first few calls.
 * Much of a short program's code never runs more often than that.
 */
final class InlineCache {
  private static final int MOST_TESTS = 4;
  private static final int CALLS_WITHOUT_TESTS = 8;

  private static final MethodHandle IS_EXACTLY =
      Handles.findStatic(InlineCache.class, "isExactly", boolean.class, Class.class, Object.class);
  private static final MethodHandle MISS =
      Handles.findStatic(
          InlineCache.class, "miss", MethodHandle.class, InlineCache.class, Object.class);

  private final MutableCallSite site;
  private final Call call;
  private final ClassValue<Target> targets;
  private int tests;

  /** Counted without a lock, since it need not be exact. */
  private int earlyCalls;

  private InlineCache(MutableCallSite site, Call call) {
    this.site = site;
    this.call = call;
    targets =
        new ClassValue<>() {
          @Override
          protected Target computeValue(Class<?> receiver) {
            return new Target(receiver);
          }
        };
  }

  /** Makes the site an empty cache for the call, and returns it. */
  static CallSite in(MutableCallSite site, Call call) {
    site.setTarget(Handles.choosing(call.type, MISS.bindTo(new InlineCache(site, call))));
    return site;
  }

  @ForceInline
  static boolean isExactly(Class<?> type, @Nullable Object receiver) {
    return receiver != null && receiver.getClass() == type;
  }

  @Hidden
  static MethodHandle miss(InlineCache cache, @Nullable Object receiver) {
    if (receiver == null) {
      throw cache.call.onNull();
    }
    Target target = cache.targets.get(receiver.getClass());
    if (target.handle == null) {
      cache.call.expect(receiver);
      cache.call.linkReceiver(target);
    }
    MethodHandle handle = Objects.requireNonNull(target.handle);
    if (cache.earlyCalls < CALLS_WITHOUT_TESTS) {
      cache.earlyCalls++;
    } else if (target.awaitsTest) {
      cache.addTest(target, handle);
    }
    return handle;
  }

  private synchronized void addTest(Target target, MethodHandle handle) {
    Class<?> receiver = target.receiver;
    if (target.awaitsTest && tests < MOST_TESTS && outlivesSite(receiver)) {
      StackRoom.forLinking();
      site.setTarget(
          MethodHandles.guardWithTest(IS_EXACTLY.bindTo(receiver), handle, site.getTarget()));
      tests++;
    }
    target.awaitsTest = false;
  }

  /** A test holds on to its class, which must not keep a shorter-lived loader from going. */
  private boolean outlivesSite(Class<?> receiver) {
    ClassLoader loader = receiver.getClassLoader();
    return ClassFiles.isPlatform(loader)
        || isAncestor(loader, call.host.getClassLoader())
        || isAncestor(loader, ClassLoader.getSystemClassLoader());
  }

  private static boolean isAncestor(ClassLoader ancestor, @Nullable ClassLoader descendant) {
    for (ClassLoader loader = descendant; loader != null; loader = loader.getParent()) {
      if (loader.equals(ancestor)) {
        return true;
      }
    }
    return false;
  }

  /**
   * What the call runs for one class of receiver. That class holds on to it, so it must not know
   * the caller.
   */
  static final class Target {
    private final Class<?> receiver;
    private volatile @Nullable MethodHandle handle;
    private boolean awaitsTest = true;

    private Target(Class<?> receiver) {
      this.receiver = receiver;
    }

    void link(Call call) {
      StackRoom.forLinking();
      handle = call.dispatch(receiver);
    }
  }
}
