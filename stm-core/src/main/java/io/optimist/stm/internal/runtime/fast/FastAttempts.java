package io.optimist.stm.internal.runtime.fast;

import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.admission.Phases;
import io.optimist.stm.internal.runtime.admission.SequenceLock;
import io.optimist.stm.internal.runtime.admission.SequenceLockQueue;
import io.optimist.stm.internal.runtime.admission.ThreadContext;
import io.optimist.stm.internal.runtime.entry.Entries;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.waiting.Waiters;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The attempts of the fast engine. They have no descriptor and no read log. All their state is one
 * {@code long}, the <em>token</em>, which a light twin takes in place of the transaction. A hot
 * method's entry point does just this:
 *
 * <pre>{@code
 * long token = FastAttempts.begin(method);
 * for (int tries = 1; token != REFUSED; tries++) {
 *   Throwable thrown = null;
 *   try {
 *     result = lightTwin(arguments, token);
 *     if (FastAttempts.mayCommit(token)) break;
 *   } catch (Throwable caught) {
 *     thrown = caught;
 *   }
 *   token = FastAttempts.beginAgain(thrown, token, method, tries);
 * }
 * if (token == REFUSED) return (what the tracked engine's entry point gives);
 * FastAttempts.commit(token, method);
 * return result;
 * }</pre>
 *
 * A <em>writer</em> holds the {@link SequenceLock} from start to end, and its token is the lock's.
 * Nothing can doom it, so it reads as plain code does and hands objects over safely. It saves what
 * it overwrites in the {@link FastUndoLog}.
 *
 * <p>A <em>reader</em> holds nothing, and its token is the free word that it began with. It takes
 * effect at its end, if the word is still the same. Until then it may see a writer's half-done
 * work, which is safe because it cannot let that show: it writes only to objects of its own, has no
 * handler, calls no untracked code, and checks the word in long loops and before whatever may take
 * much memory.
 *
 * <p>Whatever else an attempt comes to, such as an exception, an effect or a {@code retry}, ends
 * it. It is undone whole, and the tracked engine runs the transaction as if nothing had happened.
 */
public final class FastAttempts {
  /** The try after which a reader that keeps losing takes the lock. */
  private static final int MOST_READS = 2;

  private static final int COMMITS_PER_RENEWAL = 1024;

  private static final FastUndoLog LOG = FastUndoLog.INSTANCE;

  static {
    // An attempt must be able to end when there is no heap or stack left to load a class with.
    for (Class<?> needed :
        List.of(
            Entries.class, FastChecks.class, FastCounts.class, PhaseChoice.class, Unlinked.class)) {
      Classes.initialize(needed);
    }
  }

  private FastAttempts() {}

  /** Returns a token, or {@link SequenceLock#REFUSED} if the tracked engine is to run the call. */
  @ForceInline
  public static long begin(FastMethod method) {
    long word = SequenceLock.read();
    if (SequenceLock.isFree(word) && method.isDependable() && !PhaseChoice.IS_FORCED) {
      long token = method.onlyReads() ? beginReading(word) : SequenceLock.tryLock(word);
      if (token != SequenceLock.REFUSED) {
        return token;
      }
    }
    return beginSlowly(method);
  }

  /** Takes the steps of a commit that may fail or throw, once the twin has returned. */
  @ForceInline
  public static boolean mayCommit(long token) {
    if (!SequenceLock.isHeld(token)) {
      return SequenceLock.isStill(token);
    }
    if (Waiters.any()) {
      LOG.wakeWatchers();
    }
    return !SequenceLock.isHolderDoomed();
  }

  @ForceInline
  public static void commit(long token, FastMethod method) {
    if (SequenceLock.isHeld(token)) {
      boolean wrote = !LOG.isEmpty();
      LOG.clear();
      if (SequenceLock.countCommit() % COMMITS_PER_RENEWAL == 0) {
        LOG.renewAfterCollection();
      }
      SequenceLock.unlock(wrote);
      method.noteLocked(wrote);
    } else {
      FastCounts.countReader();
    }
    method.noteCommit();
    if (Setup.OBSERVED) {
      Setup.OBSERVER.committedFast(method.method);
    }
  }

  /** Undoes an attempt that has not committed, and then acts as {@link #begin}. */
  @DontInline
  public static long beginAgain(
      @Nullable Throwable thrown, long token, FastMethod method, int tries) {
    if (SequenceLock.isHeld(token)) {
      SequenceLock.unlock(undoWrites());
    } else if (thrown == null || thrown == FastChecks.OVERTAKEN || !SequenceLock.isStill(token)) {
      return afterConflict(tries);
    } else if (thrown == FastChecks.NEEDS_LOCK) {
      method.noteLocked(true);
      return SequenceLockQueue.lock();
    }
    if (thrown instanceof Unlinked site) {
      long endedAt = System.nanoTime();
      if (site.link()) {
        return method.noteLink(endedAt) ? SequenceLockQueue.lock() : SequenceLock.REFUSED;
      }
    }
    method.noteSetback();
    return SequenceLock.REFUSED;
  }

  /** Returns whether there were any. */
  static boolean undoWrites() {
    boolean wrote = !LOG.isEmpty();
    LOG.undo();
    LOG.clear();
    SequenceLock.liftDoom();
    return wrote;
  }

  @ForceInline
  private static long beginReading(long free) {
    Memory.fullFence(); // As when a lock is taken: earlier stores come first.
    return free;
  }

  @DontInline
  private static long beginSlowly(FastMethod method) {
    long word = SequenceLock.read();
    if (SequenceLock.isTracked(word)) {
      return PhaseChoice.prefersFastWhileTracked()
              && isOutsideTransaction()
              && method.isWorthTrying()
          ? Phases.tryEnterFast()
          : SequenceLock.REFUSED;
    }
    SequenceLock.refuseReentry(word);
    if (!method.isWorthTrying()) {
      return SequenceLock.REFUSED;
    }
    if (SequenceLock.isFree(word) && (PhaseChoice.IS_FORCED || !method.isDependable())) {
      return !PhaseChoice.prefersFast()
          ? SequenceLock.REFUSED
          : method.onlyReads() ? beginReading(word) : SequenceLockQueue.lock();
    }
    // A thread that is in a tracked attempt joins that, and a change of phase is waiting for it.
    return isOutsideTransaction()
        ? afterConflict(method.onlyReads() ? 0 : MOST_READS)
        : SequenceLock.REFUSED;
  }

  private static long afterConflict(int tries) {
    if (!PhaseChoice.prefersFastAfterConflict()) {
      return SequenceLock.REFUSED;
    }
    for (int round = tries; round < MOST_READS; round++) {
      SequenceLockQueue.standBack(round);
      long word = SequenceLock.read();
      if (SequenceLock.isFree(word)) {
        return beginReading(word);
      }
    }
    return SequenceLockQueue.lock();
  }

  private static boolean isOutsideTransaction() {
    return ThreadContext.current().isOutsideTransaction();
  }
}
