package io.optimist.stm.internal.runtime.log;

import java.util.ArrayList;
import java.util.List;

/** The actions that an attempt has asked to run after it ends. */
public final class Hooks {
  private enum When {
    COMMIT,
    ROLLBACK,
    ALWAYS,
    NEVER
  }

  private final List<Hook> hooks = new ArrayList<>();

  public void add(Runnable action, boolean onCommit) {
    hooks.add(new Hook(action, onCommit ? When.COMMIT : When.ROLLBACK));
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
      if (hook.isDue(committed)) {
        try {
          hook.action.run();
        } catch (Throwable thrown) {
          report(thrown);
        }
      }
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

    Hook(Runnable action, When when) {
      this.action = action;
      this.when = when;
    }

    boolean isDue(boolean committed) {
      return when == When.ALWAYS || when == (committed ? When.COMMIT : When.ROLLBACK);
    }
  }
}
