package io.optimist.stm.internal.runtime.entry;

import io.optimist.stm.internal.runtime.abort.Doom;
import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.admission.ThreadContext;
import io.optimist.stm.internal.runtime.attempt.SuspendedAttempt;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.log.ReadLog;
import io.optimist.stm.internal.runtime.word.Words;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What the API does to the calling thread's transaction. */
public final class Current {
  private Current() {}

  public static @Nullable Transaction transaction() {
    return (Transaction) ThreadContext.current().running();
  }

  public static boolean isInTransaction() {
    return !ThreadContext.current().isOutsideTransaction();
  }

  public static void addHook(Runnable action, boolean onCommit) {
    enclosing().logs.addHook(action, onCommit);
  }

  public static void addHookInOrder(Object key, Runnable action) {
    enclosing().logs.addHookInOrder(key, action);
  }

  public static boolean hasLocal(Object variable) {
    return running().locals.has(variable);
  }

  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals",
    "NullAway"
  }) // The variable has set it.
  public static <T extends @Nullable Object> T local(Object variable) {
    return (T) running().locals.get(variable);
  }

  public static void setLocal(Object variable, @Nullable Object value) {
    running().locals.set(variable, value);
  }

  /** Dooms the attempt to wait, for {@code limit} at most if there is one, and throws. */
  public static void retry(@Nullable Duration limit) {
    Transaction transaction = running();
    transaction.status.throwIfDoomed();
    transaction.search.requireSearchFinished();
    transaction.search.requireFlushed();
    if (transaction.retry.wouldUndoEffect(transaction.serial.effects())) {
      throw new IllegalStateException(
          "Stm.retry() came after an effect that cannot be undone: "
              + transaction.serial.lastEffect()
              + ". Test the condition before the effect, or move the effect to Stm.afterCommit(...)");
    }
    if (!transaction.retry.hasAlternative() && !hasReadSharedState(transaction.logs)) {
      throw new IllegalStateException(
          "Stm.retry() would wait forever: the transaction has read nothing that can change."
              + " Read the condition inside it, from a field that is neither final nor @Untracked");
    }
    if (limit != null) {
      transaction.retry.limitTo(limit);
    }
    throw transaction.status.restart(Doom.RETRY);
  }

  /** Starts the first half of an {@code orElse}, and returns what ending it will need. */
  public static long beginAlternative() {
    Transaction transaction = running();
    return transaction.retry.beginAlternative(transaction.serial.effects());
  }

  public static void endAlternative(long enclosing) {
    running().retry.endAlternative(enclosing);
  }

  /** Undoes a first half that retried, and lifts the doom. Any other doom is thrown on. */
  public static void abandonAlternative(long enclosing) {
    Transaction transaction = transaction();
    if (transaction == null || transaction.status.doom() != Doom.RETRY) {
      throw Signal.INSTANCE;
    }
    transaction.nesting.unwind();
    transaction.retry.endAlternative(enclosing);
    transaction.status.clear();
  }

  public static long waitLimit() {
    return running().retry.limitNanos();
  }

  public static void restoreWaitLimit(long earlier) {
    running().retry.restoreLimit(earlier);
  }

  /** An initialiser's hooks belong to the attempt that set it off. */
  private static Transaction enclosing() {
    return ThreadContext.current().suspension instanceof SuspendedAttempt suspended
        ? suspended.transaction()
        : running();
  }

  private static Transaction running() {
    Transaction transaction = transaction();
    if (transaction == null) {
      throw new IllegalStateException(
          "An initialiser runs outside the transaction that set it off, and cannot wait for it or use its variables."
              + " Do that in an @Atomic method or inside Stm.atomic(...)");
    }
    return transaction;
  }

  /** A locked word counts, because reads under it are not logged. */
  private static boolean hasReadSharedState(Logs logs) {
    ReadLog reads = logs.reads;
    for (int entry = 0; entry < reads.size(); entry++) {
      if (!logs.fresh.isOwnStamp(Words.loadVolatile(reads.holder(entry), reads.offset(entry)))) {
        return true;
      }
    }
    return logs.locks.size() > 0;
  }
}
