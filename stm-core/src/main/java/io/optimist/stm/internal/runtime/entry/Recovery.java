package io.optimist.stm.internal.runtime.entry;

import io.optimist.stm.internal.runtime.abort.ControlFlow;
import io.optimist.stm.internal.runtime.abort.Doom;
import io.optimist.stm.internal.runtime.abort.Status;
import io.optimist.stm.internal.runtime.admission.History;
import io.optimist.stm.internal.runtime.admission.ThreadContext;
import io.optimist.stm.internal.runtime.attempt.SuspendedAttempt;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.log.Hooks;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import io.optimist.stm.internal.runtime.setup.Incidents;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.waiting.RetryTerms;
import io.optimist.stm.internal.runtime.waiting.Waiter;
import io.optimist.stm.internal.runtime.waiting.Waiters;
import io.optimist.stm.spi.AbortCause;
import org.jspecify.annotations.Nullable;

/** Ends an attempt that did not commit, and decides whether another follows. */
final class Recovery {
  private Recovery() {}

  /**
   * Rolls the attempt back and returns when the next may start. If there is to be none, it throws
   * what the caller is to get.
   */
  static History after(Throwable thrown, Transaction transaction, AtomicMethod method)
      throws Throwable {
    ThreadContext thread = ThreadContext.current();
    if (thread.suspension instanceof SuspendedAttempt suspended) {
      suspended.displace(); // Already done, unless an error struck on the way.
      thread.suspension = null;
    }
    if (ControlFlow.isJump(thrown)) {
      thrown = commitAndPassOn(thrown, transaction);
    }
    Doom doom = diagnose(thrown, transaction);
    History earlier = transaction.history();
    AbortCause cause = transaction.status.cause();
    boolean wantedGate = transaction.wantedGate();
    long limitNanos = transaction.retry.limitNanos();
    String retrier = transaction.retry.retrier();
    Waiter waiter = null;
    try {
      Hooks hooks;
      try {
        if (doom == Doom.RETRY) {
          waiter = new Waiter(transaction.scopes.monitors.wasHeld());
          enrol(waiter, transaction);
        }
      } finally {
        transaction.writes.rollBack();
        transaction.counts.aborts += doom == Doom.CONFLICT ? 1 : 0;
        hooks = transaction.end();
      }
      if (doom == Doom.CONFLICT) {
        Incidents.aborted(method, cause);
      }
      if (hooks != null) {
        thread.abandonHistory(); // A hook's own transactions must not reset it.
        hooks.run(false);
      }
      if (doom == null) {
        if (Setup.OBSERVED) {
          Setup.OBSERVER.threw(method, thrown);
        }
        method.beforeThrowing(thrown);
        throw thrown;
      }
      History history = earlier == null ? thread.history().reset() : earlier;
      history.add(method, doom, wantedGate);
      if (waiter != null) {
        if (Setup.OBSERVED) {
          Setup.OBSERVER.retried(method);
        }
        try {
          waiter.sleep(retrier, history.firstRetryNanos(), limitNanos);
        } catch (RuntimeException timeoutOrInterrupt) {
          if (Setup.OBSERVED) {
            Setup.OBSERVER.threw(method, timeoutOrInterrupt);
          }
          throw timeoutOrInterrupt;
        }
      }
      return history;
    } finally {
      if (waiter != null) {
        Waiters.withdraw(waiter);
      }
    }
  }

  /** Throws the jump once the attempt has committed, or else returns what kept it from that. */
  private static Throwable commitAndPassOn(Throwable jump, Transaction transaction)
      throws Throwable {
    Hooks hooks;
    try {
      hooks = transaction.commit();
    } catch (Throwable failure) {
      return failure;
    }
    Entries.runHooks(hooks);
    throw jump;
  }

  /** An exception counts as the method's answer only if the reads that led to it still hold. */
  private static @Nullable Doom diagnose(Throwable thrown, Transaction transaction) {
    Status status = transaction.status;
    // A retry gets past its orElse only if an error struck on the way, and then that is thrown.
    if (status.doom() == Doom.RETRY
        && transaction.retry.hasAlternative()
        && thrown instanceof VirtualMachineError) {
      status.clear();
    }
    if (status.doom() == Doom.RETRY
        && mayEndWithoutWaking(transaction)
        && !transaction.validator.readsHold()) {
      status.clear();
      return lost(status);
    }
    if (status.doom() == null && transaction.search.isInSearch()) {
      return Doom.NEEDS_STRICTNESS;
    }
    if (status.doom() == null && !transaction.validator.readsHold()) {
      return lost(status);
    }
    return status.doom() == null && transaction.isDueForRerun() ? Doom.RERUN : status.doom();
  }

  /** A timeout or an interruption is an answer too, and so may not rest on stale reads. */
  private static boolean mayEndWithoutWaking(Transaction transaction) {
    return transaction.retry.limitNanos() != RetryTerms.NO_LIMIT
        || Thread.currentThread().isInterrupted();
  }

  private static Doom lost(Status status) {
    Error unused = status.abort(AbortCause.STALE_READ);
    return Doom.CONFLICT;
  }

  private static void enrol(Waiter waiter, Transaction transaction) {
    Waiters.enrol(waiter, transaction.logs.reads, transaction.logs.locks);
    if (!transaction.writes.privatization.tryWatchAll()) {
      waiter.wake();
    }
  }
}
