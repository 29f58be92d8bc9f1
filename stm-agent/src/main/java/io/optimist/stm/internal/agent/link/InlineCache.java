package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.jit.Hidden;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;
import org.jspecify.annotations.Nullable;

/**
 * A virtual call. The first few receiver classes get a test and a constant target, which the JIT
 * inlines through. The rest are looked up by class at each call.
 *
 * <p>The JDK generates several classes for a test, so a site gets none for its first few calls.
 * Much of a short program's code never runs more often than that.
 */
final class InlineCache extends MutableCallSite {
  private static final int MOST_TESTS = 4;
  private static final int CALLS_WITHOUT_TESTS = 8;

  private static final MethodHandle IS_EXACTLY =
      Handles.findStatic(InlineCache.class, "isExactly", boolean.class, Class.class, Object.class);
  private static final MethodHandle MISS =
      Handles.findStatic(
          InlineCache.class, "miss", MethodHandle.class, InlineCache.class, Object.class);

  private final Call call;
  private final ClassValue<Target> targets;
  private int tests;

  /** Counted without a lock, since it need not be exact. */
  private int earlyCalls;

  InlineCache(Call call) {
    super(call.type);
    this.call = call;
    targets =
        new ClassValue<>() {
          @Override
          protected Target computeValue(Class<?> receiver) {
            StackRoom.forLinking();
            return new Target(call.dispatch(receiver));
          }
        };
    setTarget(
        MethodHandles.foldArguments(MethodHandles.exactInvoker(call.type), MISS.bindTo(this)));
  }

  @ForceInline
  static boolean isExactly(Class<?> type, @Nullable Object receiver) {
    return receiver != null && receiver.getClass() == type;
  }

  @Hidden
  static MethodHandle miss(InlineCache site, @Nullable Object receiver) {
    if (receiver == null) {
      throw site.call.onNull();
    }
    Target target = site.targets.get(receiver.getClass());
    if (site.earlyCalls < CALLS_WITHOUT_TESTS) {
      site.earlyCalls++;
    } else if (target.awaitsTest) {
      site.addTest(receiver.getClass(), target);
    }
    return target.handle;
  }

  private synchronized void addTest(Class<?> receiver, Target target) {
    if (target.awaitsTest && tests < MOST_TESTS && outlivesSite(receiver)) {
      StackRoom.forLinking();
      setTarget(
          MethodHandles.guardWithTest(IS_EXACTLY.bindTo(receiver), target.handle, getTarget()));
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

  private static final class Target {
    final MethodHandle handle;
    boolean awaitsTest = true;

    Target(MethodHandle handle) {
      this.handle = handle;
    }
  }
}
