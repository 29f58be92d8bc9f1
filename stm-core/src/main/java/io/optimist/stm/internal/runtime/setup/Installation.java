package io.optimist.stm.internal.runtime.setup;

import io.optimist.stm.StmInterruptedException;
import io.optimist.stm.StmTimeoutException;
import io.optimist.stm.spi.Policy;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the agent chose at start-up. The API asks here first, because without the agent the runtime
 * cannot even be initialised.
 */
public final class Installation {
  private static volatile @Nullable Policy policy;
  private static volatile @Nullable Observer observer;
  private static volatile boolean reruns;
  private static volatile FastPath fastPath = FastPath.NEVER;
  private static volatile Pin pin = Pin.NONE;
  private static volatile @Nullable Function<String, RuntimeException> timeouts;
  private static volatile @Nullable Function<String, RuntimeException> interruptions;

  private Installation() {}

  /** Called once, before any class of the runtime is initialised. */
  public static void install(
      Policy chosen, @Nullable Observer watching, boolean rerun, FastPath allowed, Pin pinned) {
    reruns = rerun;
    fastPath = allowed;
    pin = pinned;
    observer = watching;
    policy = chosen;
  }

  public static boolean isInstalled() {
    return policy != null;
  }

  /** Returns the policy, or throws if the agent has not installed one. */
  public static Policy policy() {
    Policy installed = policy;
    if (installed == null) {
      throw new IllegalStateException("Optimist STM's agent has not finished starting");
    }
    return installed;
  }

  static FastPath fastPath() {
    return fastPath;
  }

  static Pin pin() {
    return pin;
  }

  static boolean reruns() {
    return reruns;
  }

  static @Nullable Observer observer() {
    return observer;
  }

  /**
   * Has the runtime throw the exception classes that the application knows. After a late attach,
   * its loader may have copies of its own, which a handler would tell from the runtime's.
   */
  public static void useExceptions(
      Function<String, RuntimeException> timeout, Function<String, RuntimeException> interruption) {
    timeouts = timeout;
    interruptions = interruption;
  }

  /** Returns a new {@link StmTimeoutException}. */
  public static RuntimeException timeout(String message) {
    Function<String, RuntimeException> maker = timeouts;
    return maker == null ? new StmTimeoutException(message) : maker.apply(message);
  }

  /** Returns a new {@link StmInterruptedException}. */
  public static RuntimeException interruption(String message) {
    Function<String, RuntimeException> maker = interruptions;
    return maker == null ? new StmInterruptedException(message) : maker.apply(message);
  }
}
