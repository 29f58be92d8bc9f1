package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.jit.Hidden;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A virtual call. The first few receiver classes get a test and a constant target, which the JIT
 * inlines through. The rest are looked up by class at each call.
 *
 * <p>The JDK generates several classes for a test, and as many for a look-up, so a site gets only
 * what it is likely to need. A tracked one starts with the look-up: a short program never calls it
 * often, and a long one moves on to light twins. A light one is hot already, and starts with tests.
 */
final class InlineCache {
  private static final int MOST_TESTS = 4;

  /** From 127 calls on, the JDK would generate a class for each handle that is looked up. */
  private static final int CALLS_WITHOUT_TESTS = 120;

  private static final MethodHandle IS_EXACTLY =
      Handles.findStatic(InlineCache.class, "isExactly", boolean.class, Class.class, Object.class);
  private static final MethodHandle LOOK_UP =
      Handles.findStatic(
          InlineCache.class, "lookUp", MethodHandle.class, InlineCache.class, Object.class);

  private final MutableCallSite site;
  private final Call call;
  private final ClassValue<Target> targets;
  private final List<Target> tested = new ArrayList<>();

  /** This one knows the caller, so it is kept here and not by its class, which never goes. */
  private final Target ofOwnIterator = new Target(OwnIterator.class);

  /** What runs when no test holds. */
  private MethodHandle otherwise;

  /** Counted without a lock, since it need not be exact. */
  private int earlyCalls;

  private InlineCache(Call call) {
    this.call = call;
    targets =
        new ClassValue<>() {
          @Override
          protected Target computeValue(Class<?> receiver) {
            return new Target(receiver);
          }
        };
    otherwise = call.linksInPlace() ? lookingUp() : givingUp();
    site = call.mutableSite(otherwise);
  }

  /** Returns a site with an empty cache for the call. */
  static CallSite of(Call call) {
    return new InlineCache(call).site;
  }

  @ForceInline
  static boolean isExactly(Class<?> type, @Nullable Object receiver) {
    return receiver != null && receiver.getClass() == type;
  }

  @Hidden
  static MethodHandle lookUp(InlineCache cache, @Nullable Object receiver) {
    if (receiver == null) {
      throw cache.call.onNull();
    }
    Target target = cache.targetFor(receiver.getClass());
    if (target.handle == null) {
      if (!cache.call.linksInPlace()) {
        giveUp(cache, receiver);
      }
      cache.call.expect(receiver);
      target.link(cache.call);
    }
    if (cache.earlyCalls < CALLS_WITHOUT_TESTS) {
      cache.earlyCalls++;
    } else if (target.awaitsTest && cache.addTest(target)) {
      cache.install();
    }
    return Objects.requireNonNull(target.handle);
  }

  /** Ends a fast attempt, after which the call is linked for the receiver's class. */
  @SuppressWarnings("DoNotCallSuggester")
  static void giveUp(InlineCache cache, @Nullable Object receiver) {
    if (receiver == null) {
      throw cache.call.onNull();
    }
    Class<?> type = receiver.getClass();
    throw new PendingLink() {
      private static final long serialVersionUID = 1;

      @Override
      void tryToLink() {
        cache.admit(cache.targetFor(type));
      }
    };
  }

  private Target targetFor(Class<?> receiver) {
    return receiver == OwnIterator.class ? ofOwnIterator : targets.get(receiver);
  }

  private void admit(Target target) {
    if (target.handle == null) {
      target.link(call);
    }
    synchronized (this) {
      if (!addTest(target) && !tested.contains(target)) {
        otherwise = lookingUp();
      }
      install();
    }
  }

  private synchronized boolean addTest(Target target) {
    boolean adds = target.awaitsTest && tested.size() < MOST_TESTS && outlivesSite(target.receiver);
    if (adds) {
      StackRoom.forLinking();
      tested.add(target);
    }
    target.awaitsTest = false;
    return adds;
  }

  /** Builds on nothing that the site holds, since two threads may each have given it a cache. */
  private synchronized void install() {
    MethodHandle chain = otherwise;
    for (Target target : tested) {
      chain =
          MethodHandles.guardWithTest(
              IS_EXACTLY.bindTo(target.receiver), Objects.requireNonNull(target.handle), chain);
    }
    site.setTarget(chain);
  }

  private MethodHandle lookingUp() {
    return Handles.choosing(call.type, LOOK_UP.bindTo(this));
  }

  private MethodHandle givingUp() {
    MethodHandle giveUp =
        Handles.findStatic(
            InlineCache.class, "giveUp", void.class, InlineCache.class, Object.class);
    return Handles.throwing(call.type, giveUp.bindTo(this));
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
  private static final class Target {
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
