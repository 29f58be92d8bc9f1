package io.optimist.stm;

import io.optimist.stm.internal.Blocks;
import io.optimist.stm.internal.runtime.admission.Counts;
import io.optimist.stm.internal.runtime.entry.Current;
import io.optimist.stm.internal.runtime.fast.Totals;
import io.optimist.stm.internal.runtime.setup.Installation;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Atomic blocks, waiting, hooks, and questions about the running system. */
public final class Stm {
  private static final String SELF_ATTACH = "io.optimist.stm.internal.agent.attach.SelfAttach";

  /**
   * Whether the runtime is on the boot class path. Until it is, no internal class may be touched:
   * this class's loader would define a copy of its own, and keep that after an attach.
   */
  @Untracked private static volatile boolean runtimeVisible = Stm.class.getClassLoader() == null;

  private Stm() {}

  /**
   * Runs {@code block} as one transaction, just as if it were an {@link Atomic} method.
   *
   * @throws IllegalStateException if the JVM runs without the agent
   */
  public static void atomic(Runnable block) {
    Objects.requireNonNull(block, "block");
    requireAgent();
    Blocks.run(block);
  }

  /**
   * Runs {@code block} as one transaction and returns its result.
   *
   * @throws IllegalStateException if the JVM runs without the agent
   */
  public static <T extends @Nullable Object> T atomic(Supplier<T> block) {
    Objects.requireNonNull(block, "block");
    requireAgent();
    return Blocks.get(block);
  }

  /** Acts as {@link #atomic(Runnable)} for a block that may throw a checked exception. */
  public static <X extends Throwable> void atomicRun(CheckedRunnable<X> block) throws X {
    atomic(unchecked(Objects.requireNonNull(block, "block")));
  }

  /** Acts as {@link #atomic(Supplier)} for a block that may throw a checked exception. */
  public static <T extends @Nullable Object, X extends Throwable> T atomicCall(
      CheckedSupplier<T, X> block) throws X {
    return atomic(unchecked(Objects.requireNonNull(block, "block")));
  }

  /**
   * Undoes the transaction, sleeps until another one changes something that it read, and runs it
   * again. This call never returns. An interrupt makes the outermost atomic method throw {@link
   * StmInterruptedException}.
   *
   * @throws IllegalStateException outside a transaction, if the transaction has read nothing that
   *     could change, or after an effect that cannot be undone
   */
  public static void retry() {
    requireTransaction("Stm.retry()");
    Current.retry(null);
  }

  /**
   * Acts as {@link #retry()} with a time limit. Once {@code limit} has passed since the end of the
   * first attempt that retried, the outermost atomic method throws {@link StmTimeoutException}.
   */
  public static void retryFor(Duration limit) {
    Objects.requireNonNull(limit, "limit");
    requireTransaction("Stm.retryFor()");
    Current.retry(limit);
  }

  /**
   * Returns the result of {@code first}; if that retries, undoes it and returns the result of
   * {@code second}. If both retry, the transaction waits for a change to what either read.
   *
   * @throws IllegalStateException outside a transaction
   */
  public static <T extends @Nullable Object> T orElse(Supplier<T> first, Supplier<T> second) {
    Objects.requireNonNull(first, "first");
    Objects.requireNonNull(second, "second");
    requireTransaction("Stm.orElse()");
    return Blocks.orElse(first, second);
  }

  /**
   * Runs the first of some blocks without a result that does not retry, and undoes those before it.
   * If all retry, the transaction waits for a change to what any of them read.
   *
   * @throws IllegalStateException outside a transaction
   */
  // The compiler tries variable arity last, so no call that fits the other overload is ambiguous.
  public static void orElse(Runnable first, Runnable second, Runnable... more) {
    Objects.requireNonNull(first, "first");
    Objects.requireNonNull(second, "second");
    for (Runnable block : more) {
      Objects.requireNonNull(block, "more");
    }
    requireTransaction("Stm.orElse()");
    Blocks.orElse(first, second, more, 0);
  }

  /**
   * Acts as {@link #orElse(Runnable, Runnable, Runnable...)} for blocks that may throw a checked
   * exception.
   */
  public static <X extends Throwable> void orElseRun(
      CheckedRunnable<X> first, CheckedRunnable<X> second) throws X {
    orElse(
        unchecked(Objects.requireNonNull(first, "first")),
        unchecked(Objects.requireNonNull(second, "second")));
  }

  /** Acts as {@link #orElse(Supplier, Supplier)} for blocks that may throw a checked exception. */
  public static <T extends @Nullable Object, X extends Throwable> T orElseCall(
      CheckedSupplier<T, X> first, CheckedSupplier<T, X> second) throws X {
    return orElse(
        unchecked(Objects.requireNonNull(first, "first")),
        unchecked(Objects.requireNonNull(second, "second")));
  }

  /**
   * Runs {@code action} once the outermost transaction has committed, unless the part that
   * registered it was undone. Actions run in order, on this thread, outside the transaction. What
   * one throws goes to the thread's uncaught-exception handler, and the others still run.
   *
   * @throws IllegalStateException outside a transaction
   */
  public static void afterCommit(Runnable action) {
    Objects.requireNonNull(action, "action");
    requireTransaction("Stm.afterCommit()");
    Current.addHook(action, true);
  }

  /**
   * Acts as {@link #afterCommit}, but actions with equal keys run one at a time, in the order in
   * which their transactions committed.
   *
   * <p>No thread waits for that. If an earlier action has not finished, the atomic method returns
   * without having run this one, and the thread that finishes the earlier one runs it.
   *
   * @param key is compared with {@code equals}, as the key of a hash map is
   * @throws IllegalStateException outside a transaction
   */
  public static void afterCommitInOrder(Object key, Runnable action) {
    Objects.requireNonNull(key, "key");
    Objects.requireNonNull(action, "action");
    requireTransaction("Stm.afterCommitInOrder()");
    Current.addHookInOrder(key, action);
  }

  /**
   * Runs {@code action} if the part of this attempt that registered it is undone, whether by an
   * exception, a conflict or a retry. It runs when the attempt has ended, in the manner of {@link
   * #afterCommit}.
   *
   * @throws IllegalStateException outside a transaction
   */
  public static void afterRollback(Runnable action) {
    Objects.requireNonNull(action, "action");
    requireTransaction("Stm.afterRollback()");
    Current.addHook(action, false);
  }

  /** Returns whether this thread is inside a transaction; without the agent it never is. */
  public static boolean inTransaction() {
    return hasAgent() && Current.isInTransaction();
  }

  /**
   * Returns the name of the policy that this JVM runs under.
   *
   * @throws IllegalStateException if the JVM runs without the agent
   */
  public static String policy() {
    requireAgent();
    return Installation.policy().name();
  }

  /**
   * Fails fast where {@link Atomic} would otherwise be ignored.
   *
   * @throws IllegalStateException if the JVM runs without the agent
   */
  public static void requireAgent() {
    if (!hasAgent()) {
      throw new IllegalStateException(
          "Optimist STM's agent is not running, so nothing is atomic. Start the JVM with"
              + " -javaagent:path/to/stm-agent.jar, or in a test call Stm.attachAgent() first");
    }
  }

  /**
   * Starts the agent in this JVM, unless it is running. This is meant for tests that an IDE starts
   * with no JVM flag. It needs a JDK, and {@code stm-agent} on the class path. Settings come from
   * the system properties.
   *
   * <p>Call it before starting threads that use atomic methods. Those of classes that are already
   * loaded become atomic too, except for calls that have begun.
   *
   * @throws IllegalStateException if the agent cannot be started
   */
  @Untracked
  public static void attachAgent() {
    if (hasAgent()) {
      return;
    }
    Runnable selfAttach;
    try {
      selfAttach =
          Class.forName(SELF_ATTACH).asSubclass(Runnable.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "Stm.attachAgent() needs io.optimist:stm-agent on the class path", e);
    }
    // These share package-private members with this class, so they must come from this loader, not
    // the boot loader.
    Objects.requireNonNull(StmStats.class);
    Objects.requireNonNull(TransactionLocal.class);
    selfAttach.run();
    Installation.useExceptions(StmTimeoutException::new, StmInterruptedException::new);
    runtimeVisible = true;
  }

  /**
   * Returns this JVM's counts so far.
   *
   * @throws IllegalStateException if the JVM runs without the agent
   */
  @Untracked
  public static StmStats stats() {
    requireAgent();
    Counts total = Totals.now();
    return new StmStats(total.commits, total.aborts, total.irrevocable, total.relaxed);
  }

  /**
   * The runtime takes only the JDK's interfaces: after an attach, this class's loader may have
   * copies of its own of the checked ones.
   */
  @SuppressWarnings("unchecked") // The caller declares the exception.
  private static Runnable unchecked(CheckedRunnable<?> block) {
    return ((CheckedRunnable<RuntimeException>) block)::run;
  }

  @SuppressWarnings("unchecked") // As above.
  private static <T extends @Nullable Object> Supplier<T> unchecked(CheckedSupplier<T, ?> block) {
    return ((CheckedSupplier<T, RuntimeException>) block)::get;
  }

  private static boolean hasAgent() {
    return runtimeVisible && Installation.isInstalled();
  }

  static void requireTransaction(String call) {
    requireAgent();
    if (!Current.isInTransaction()) {
      throw new IllegalStateException(
          call
              + " was called outside a transaction."
              + " Call it from an @Atomic method or inside Stm.atomic(...)");
    }
  }
}
