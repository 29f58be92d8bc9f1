package io.optimist.stm.internal.runtime.log;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The actions that an attempt has asked to run after it ends. */
public final class Hooks {
  private enum When {
    COMMIT,
    ROLLBACK,
    ALWAYS,
    NEVER
  }

  /** Is held while places are taken, and so makes other steps simultaneous with that. */
  public static final Object TURNS = HookQueue.LOCK;

  private final List<Hook> hooks = new ArrayList<>();
  private boolean anyInOrder;

  public void add(Runnable action, boolean onCommit) {
    hooks.add(new Hook(action, onCommit ? When.COMMIT : When.ROLLBACK));
  }

  void addInOrder(Object key, Runnable action) {
    Hook hook = new Hook(action, When.NEVER);
    hooks.add(hook);
    hook.place = HookQueue.reserve(key);
    hook.when = When.COMMIT;
    anyInOrder = true;
  }

  public boolean anyInOrder() {
    return anyInOrder;
  }

  /** Gives the ordered actions their places. The attempt's reads are to be checked afterwards. */
  public void takeTurn() {
    synchronized (TURNS) {
      for (int i = 0; i < hooks.size(); i++) {
        HookQueue.Place place = hooks.get(i).place;
        if (place != null) {
          place.join();
        }
      }
    }
  }

  public int size() {
    return hooks.size();
  }

  /**
   * Settles the hooks from {@code mark} on, since the fate of the part that added them is known.
   */
  void settle(int mark, boolean committed) {
    for (Hook hook : hooks.subList(mark, hooks.size())) {
      hook.when = hook.isDue(committed) ? When.ALWAYS : When.NEVER;
    }
  }

  /** Runs the hooks that are due. The thread must have left the transaction. */
  public void run(boolean committed) {
    for (Hook hook : hooks) {
      if (hook.place != null) {
        hook.place.finish(hook.isDue(committed) ? hook.action : null);
      } else if (hook.isDue(committed)) {
        runAndReport(hook.action);
      }
    }
  }

  static void runAndReport(Runnable action) {
    try {
      action.run();
    } catch (Throwable thrown) {
      report(thrown);
    }
  }

  /** A throw from the atomic method would mean that it was undone, so the caller is not told. */
  private static void report(Throwable thrown) {
    Thread thread = Thread.currentThread();
    try {
      thread.getUncaughtExceptionHandler().uncaughtException(thread, thrown);
    } catch (RuntimeException | Error ignored) {
      // The JVM, too, ignores what a handler throws.
    }
  }

  private static final class Hook {
    final Runnable action;
    When when;
    HookQueue.@Nullable Place place;

    Hook(Runnable action, When when) {
      this.action = action;
      this.when = when;
    }

    boolean isDue(boolean committed) {
      return when == When.ALWAYS || when == (committed ? When.COMMIT : When.ROLLBACK);
    }
  }
}
