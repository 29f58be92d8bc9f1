package io.optimist.stm.internal.runtime.fast;

import io.optimist.stm.internal.runtime.admission.History;
import io.optimist.stm.internal.runtime.admission.SequenceLock;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.entry.CallableMethod;
import io.optimist.stm.spi.Admission;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/**
 * Runs the light twin for a transaction that has lost too many conflicts. Its attempt has closed
 * the gate and outlasted every other, so it needs version words no more than one in the fast phase
 * does.
 */
public final class SerialAttempts {
  /** What {@link #run} returns if the tracked twin is to run after all. */
  public static final Object NOT_RUN = new Object();

  /** Each site that is linked costs a run, but only once in the JVM's life. */
  private static final int MOST_LINKS = 32;

  private SerialAttempts() {}

  public static boolean isDue(Transaction transaction) {
    History history = transaction.history();
    return history != null && history.isStarved() && transaction.admission() == Admission.ALONE;
  }

  /**
   * Returns the boxed result, with the writes in place for the attempt's commit, which cannot fail.
   */
  public static @Nullable Object run(
      CallableMethod method, @Nullable Object[] arguments, Transaction transaction)
      throws Throwable {
    MethodHandle twin = method.lightTwin();
    for (int links = 0; twin != null && links < MOST_LINKS; links++) {
      transaction.status.throwIfDoomed(); // A class loader may have had it make way.
      long word = SequenceLock.read();
      long token =
          SequenceLock.isTracked(word) ? SequenceLock.trySeize(word) : SequenceLock.REFUSED;
      if (token == SequenceLock.REFUSED) {
        break;
      }
      Unlinked site;
      try {
        SequenceLock.setMustFinish(true);
        Object result = (Object) twin.invokeExact(arguments, token);
        if (!FastAttempts.mayCommit(token)) {
          break;
        }
        FastUndoLog.INSTANCE.clear();
        return result;
      } catch (Unlinked unlinked) {
        site = unlinked;
      } catch (Throwable needsTracking) {
        break;
      } finally {
        FastAttempts.undoWrites();
        SequenceLock.setMustFinish(false);
        SequenceLock.unlockTracked(true);
      }
      if (!site.link()) {
        break;
      }
    }
    transaction.status.throwIfDoomed();
    return NOT_RUN;
  }
}
