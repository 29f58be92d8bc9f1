package io.optimist.stm.internal.runtime.entry;

import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.StackProbe;
import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.abort.ControlFlow;
import io.optimist.stm.internal.runtime.abort.Doom;
import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.admission.History;
import io.optimist.stm.internal.runtime.admission.Phases;
import io.optimist.stm.internal.runtime.admission.SequenceLock;
import io.optimist.stm.internal.runtime.admission.SequenceLockQueue;
import io.optimist.stm.internal.runtime.admission.SerialGate;
import io.optimist.stm.internal.runtime.admission.ThreadContext;
import io.optimist.stm.internal.runtime.attempt.SuspendedAttempt;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.log.Hooks;
import io.optimist.stm.internal.runtime.search.Links;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import io.optimist.stm.internal.runtime.setup.FastPath;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.waiting.Backoff;
import io.optimist.stm.internal.runtime.waiting.Suspension;
import io.optimist.stm.internal.runtime.waiting.Waiters;
import java.lang.StackWalker.StackFrame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The way into a transaction. An atomic method's entry point does just this:
 *
 * <pre>{@code
 * Transaction transaction = Entries.begin(method);
 * if (transaction == null) return Entries.join(method, arguments);
 * for (History history; ; transaction = Entries.beginAgain(method, history)) {
 *   try {
 *     transaction.prepare(method);
 *     result = twin(arguments, transaction);
 *     hooks = transaction.commit();
 *     break;
 *   } catch (Throwable thrown) {
 *     history = Entries.recover(thrown, method, transaction);
 *   }
 * }
 * Entries.runHooks(hooks);
 * return result;
 * }</pre>
 *
 * Arguments are boxed only for {@link #join}. A conflict allocates nothing: its garbage would lie
 * between the program's own objects, and spread them over more cache lines.
 */
public final class Entries {
  static {
    // An attempt must be able to end when there is no heap or stack left to load a class with.
    for (Class<?> needed :
        List.of(
            Backoff.class,
            ControlFlow.class,
            Doom.class,
            History.class,
            Phases.class,
            SequenceLock.class,
            SequenceLockQueue.class,
            Links.class,
            Recovery.class,
            SerialGate.class,
            Signal.class,
            StackProbe.class,
            SuspendedAttempt.class,
            Suspension.class,
            Threads.class,
            Transaction.class,
            Waiters.class)) {
      Classes.initialize(needed);
    }
    Classes.loadHandlersOfMethodHandles();
  }

  /** Set for good by the first bypass. Only the thread that asks for one needs to see it. */
  private static boolean bypassInUse;

  private Entries() {}

  /** Starts the first attempt, or returns null if this thread is in a transaction already. */
  public static @Nullable Transaction begin(AtomicMethod method) {
    ThreadContext thread = ThreadContext.current();
    return thread.isOutsideTransaction()
        ? Transaction.begin(thread, method, method.isIrrevocable(), method.isStrict())
        : null;
  }

  @ForceInline
  public static void runHooks(@Nullable Hooks hooks) {
    if (hooks != null) {
      hooks.run(true);
    }
  }

  /** Rolls back, and either throws what the caller is to get or returns for another attempt. */
  @DontInline
  public static History recover(Throwable thrown, AtomicMethod method, Transaction transaction)
      throws Throwable {
    return Recovery.after(thrown, transaction, method);
  }

  @DontInline
  public static Transaction beginAgain(AtomicMethod method, History history) {
    Transaction transaction =
        Transaction.begin(
            ThreadContext.current(),
            method,
            method.isIrrevocable() || history.needsToBeAlone(),
            method.isStrict() || history.needsToBeStrict());
    transaction.setHistory(history);
    return transaction;
  }

  /** Runs attempts until one commits or throws, while the thread's own attempt is displaced. */
  @Hidden
  static @Nullable Object runApart(CallableMethod method, @Nullable Object[] arguments)
      throws Throwable {
    History history = new History();
    while (true) {
      Transaction transaction = beginAgain(method, history);
      Object result;
      Hooks hooks;
      try {
        transaction.prepare(method);
        result = method.call(arguments, transaction, false);
        hooks = transaction.commit();
      } catch (Throwable thrown) {
        Recovery.after(thrown, transaction, method);
        continue;
      }
      runHooks(hooks);
      return result;
    }
  }

  /** Runs an atomic method that untracked code has called from inside a transaction. */
  @Hidden
  public static @Nullable Object join(CallableMethod method, @Nullable Object[] arguments)
      throws Throwable {
    if (Setup.FAST_PATH != FastPath.NEVER) {
      SequenceLock.refuseReentry(SequenceLock.read());
    }
    StackFrame initialiser = Initialisers.onStack();
    if (initialiser != null) {
      return Initialisers.call(initialiser, method, arguments);
    }
    Transaction transaction = Current.transaction();
    if (transaction == null) {
      throw Signal.INSTANCE; // It has been displaced.
    }
    transaction.monitorEntry.noteJoin();
    return runInner(transaction, method, arguments);
  }

  @Hidden
  static @Nullable Object runInner(
      Transaction transaction, CallableMethod method, @Nullable Object[] arguments)
      throws Throwable {
    transaction.scopes.calls.enterApplication();
    try {
      transaction.nesting.settle();
      return method.call(arguments, transaction, true);
    } catch (Throwable thrown) {
      transaction.nesting.settle(); // The handler that gets it is not a twin's.
      throw thrown;
    } finally {
      transaction.scopes.calls.leaveApplication();
    }
  }

  /** Makes the atomic method that this thread calls next run its original body. */
  public static void bypassNext() {
    bypassInUse = true;
    ThreadContext.current().bypass = true;
  }

  /** Returns whether the calling entry point is to run its original body. */
  @ForceInline
  public static boolean takeBypass() {
    if (!bypassInUse) {
      return false;
    }
    ThreadContext thread = ThreadContext.current();
    boolean bypass = thread.bypass && thread.running() != null;
    thread.bypass = false;
    return bypass;
  }
}
