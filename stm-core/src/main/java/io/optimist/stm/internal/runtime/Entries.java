package io.optimist.stm.internal.runtime;

import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.jit.Hidden;
import org.jspecify.annotations.Nullable;

/**
 * The way into a transaction. An atomic method's entry point does just this:
 *
 * <pre>{@code
 * Transaction transaction = Entries.begin(method);
 * if (transaction == null) return Entries.join(method, arguments);
 * for (Restart restart = null; ; transaction = Entries.beginAgain(method, restart)) {
 *   try {
 *     Entries.prepare(method, transaction);
 *     result = twin(arguments, transaction);
 *     hooks = Entries.commit(transaction);
 *     break;
 *   } catch (Throwable thrown) {
 *     restart = Entries.recover(thrown, method, transaction, restart);
 *   }
 * }
 * Entries.runHooks(hooks, true);
 * return result;
 * }</pre>
 *
 * Arguments are boxed only for {@link #join}. A conflict allocates nothing: its garbage would lie
 * between the program's own objects, and spread them over more cache lines.
 */
public final class Entries {
  /** Set for good by the first bypass. Only the thread that asks for one needs to see it. */
  private static boolean bypassInUse;

  private Entries() {}

  /** Starts the first attempt, or returns null if this thread is in a transaction already. */
  public static @Nullable Transaction begin(AtomicMethod method) {
    Seat seat = Seat.current();
    return seat.isInTransaction() || seat.hasDisplaced
        ? null
        : Lifecycle.begin(seat, method, method.irrevocable, method.strict);
  }

  /**
   * Acts as {@link #begin}, for the price of a call. Inlined, the two ends of an attempt make each
   * caller slow to compile, and the first use of each of their rare branches compiles it again.
   */
  @DontInline
  public static @Nullable Transaction beginOutOfLine(AtomicMethod method) {
    return begin(method);
  }

  public static void prepare(AtomicMethod method, Transaction transaction) {
    Lifecycle.prepare(transaction, method);
  }

  public static @Nullable Object commit(Transaction transaction) {
    return Lifecycle.commit(transaction);
  }

  /** Goes with {@link #beginOutOfLine}. */
  @DontInline
  public static @Nullable Object commitOutOfLine(Transaction transaction) {
    return Lifecycle.commit(transaction);
  }

  @ForceInline
  public static void runHooks(@Nullable Object hooks, boolean committed) {
    if (hooks != null) {
      ((Hooks) hooks).run(committed);
    }
  }

  /** Rolls back, and either throws what the caller is to get or returns for another attempt. */
  @DontInline
  public static Restart recover(
      Throwable thrown, AtomicMethod method, Transaction transaction, @Nullable Restart earlier)
      throws Throwable {
    return Restart.after(thrown, transaction, method, earlier);
  }

  @DontInline
  public static Transaction beginAgain(AtomicMethod method, Restart restart) {
    return Lifecycle.begin(Seat.current(), method, restart.alone, restart.strict);
  }

  /** Runs attempts until one commits or throws, while the thread's own attempt is displaced. */
  @Hidden
  private static @Nullable Object runApart(AtomicMethod method, @Nullable Object[] arguments)
      throws Throwable {
    Restart restart = new Restart().reset(method);
    while (true) {
      Transaction transaction = beginAgain(method, restart);
      Object result;
      Hooks hooks;
      try {
        Lifecycle.prepare(transaction, method);
        result = method.call(arguments, transaction, false);
        hooks = Lifecycle.commit(transaction);
      } catch (Throwable thrown) {
        Restart.after(thrown, transaction, method, restart);
        continue;
      }
      runHooks(hooks, true);
      return result;
    }
  }

  /** Runs an atomic method that untracked code has called from inside a transaction. */
  @Hidden
  public static @Nullable Object join(AtomicMethod method, @Nullable Object[] arguments)
      throws Throwable {
    Seat seat = Seat.current();
    boolean permanent = Initialisers.isRunningInsideTransaction();
    if (permanent && (seat.hasDisplaced || Initialisers.makeWay())) {
      seat.hasDisplaced = false;
      seat.abandonRestart(); // The displaced transaction may have it.
      try {
        return runApart(method, arguments);
      } finally {
        seat.hasDisplaced = true;
      }
    }
    Initialisers.throwIfDisplaced();
    Transaction transaction = seat.transaction;
    int undoMark = transaction.undo.size();
    try {
      Nesting.beforeHandler(transaction);
      Object result = method.call(arguments, transaction, true);
      if (permanent) {
        transaction.undo.keepFrom(Math.min(undoMark, transaction.undo.size()));
      }
      return result;
    } catch (Throwable thrown) {
      Nesting.beforeHandler(transaction); // The handler that gets it is not a twin's.
      throw thrown;
    }
  }

  /** Makes the atomic method that this thread calls next run its original body. */
  public static void bypassNext() {
    bypassInUse = true;
    Seat.current().bypass = true;
  }

  /** Returns whether the calling entry point is to run its original body. */
  @ForceInline
  public static boolean takeBypass() {
    if (!bypassInUse) {
      return false;
    }
    Seat seat = Seat.current();
    boolean bypass = seat.bypass && seat.isInTransaction();
    seat.bypass = false;
    return bypass;
  }
}
