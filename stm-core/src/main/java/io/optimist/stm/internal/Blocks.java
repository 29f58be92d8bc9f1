package io.optimist.stm.internal;

import io.optimist.stm.Atomic;
import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.entry.Current;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Atomic blocks, as ordinary atomic methods. The agent weaves this class like a user's. */
public final class Blocks {
  private Blocks() {}

  @Atomic
  public static void run(Runnable block) {
    block.run();
  }

  @Atomic
  public static <T extends @Nullable Object> T get(Supplier<T> block) {
    return block.get();
  }

  /** Holds the one kind of handler that may see a {@link Signal}: one that names it. */
  @Atomic
  public static <T extends @Nullable Object> T orElse(Supplier<T> first, Supplier<T> second) {
    long waitLimit = Current.waitLimit();
    long enclosing = Current.beginAlternative();
    try {
      T result = get(first);
      Current.endAlternative(enclosing);
      return result;
    } catch (Signal signal) {
      Current.abandonAlternative(enclosing);
    } catch (Throwable thrown) {
      Current.endAlternative(enclosing);
      throw thrown;
    }
    try {
      return second.get();
    } finally {
      Current.restoreWaitLimit(
          waitLimit); // Not reached if that retries too, and both limits count.
    }
  }

  /**
   * Tries {@code first}, then {@code second}, and then {@code more} from the index {@code next}.
   */
  public static void orElse(Runnable first, Runnable second, Runnable[] more, int next) {
    Runnable rest = next == more.length ? second : () -> orElse(second, more[next], more, next + 1);
    Object unused = orElse(withResult(first), withResult(rest));
  }

  private static Supplier<Boolean> withResult(Runnable block) {
    return () -> {
      block.run();
      return true;
    };
  }
}
