package io.optimist.stm.internal.runtime;

import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.spi.Admission;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Begins, commits and rolls back one attempt.
 *
 * <p>An attempt takes effect at the last check of its reads, which it makes while it holds all its
 * locks: at that instant everything that it read or wrote is as it saw it. A read-only attempt
 * makes the check too, since it may have followed a reference to an object that has been handed
 * over.
 */
final class Lifecycle {
  static {
    // An attempt must be able to end when there is no heap or stack left to load a class with.
    for (Class<?> needed :
        List.of(
            Backoff.class,
            Doom.class,
            Gate.class,
            Glance.class,
            Handover.class,
            Nesting.class,
            Restart.class,
            Signal.class,
            Waiters.class)) {
      Classes.initialize(needed);
    }
  }

  private Lifecycle() {}

  static Transaction begin(Seat seat, AtomicMethod method, boolean alone, boolean strict) {
    boolean onlySearches = method.onlySearches && !alone && !strict;
    Admission admission = Choices.POLICY.admit(onlySearches);
    if (alone) {
      admission = Admission.ALONE;
    }
    Transaction transaction;
    try {
      transaction =
          admission == Admission.ALONE ? Solitude.enter(seat) : Gate.enterWithOthers(seat);
    } catch (RuntimeException | Error e) {
      Choices.POLICY.leave(onlySearches);
      throw e;
    }
    if (transaction.admission != admission) { // Spares the collector's barrier.
      transaction.admission = admission;
    }
    transaction.admitted = true;
    transaction.onlySearches = onlySearches;
    transaction.strict = strict;
    transaction.lock = Words.LOCKED | (transaction.births.begin() & Words.ANY_TIME);
    if (admission == Admission.ALONE) {
      transaction.mayHoldGate = true;
      transaction.snapshot = Words.ANY_TIME;
    } else {
      transaction.clockSeen = transaction.expectsManyReads ? Clock.readArmed() : Clock.read();
      transaction.snapshot = transaction.clockSeen | Words.FLAGS;
    }
    if (Choices.OBSERVED) {
      transaction.method = method;
    }
    return transaction;
  }

  /** The steps of a beginning that may throw, and so belong where a rollback would follow. */
  static void prepare(Transaction transaction, AtomicMethod method) {
    transaction.renewal.afterCollection(transaction);
    if (Choices.OBSERVED) {
      Choices.OBSERVER.began(method);
    }
    if (method.irrevocable) {
      Solitude.beforeEffect(Solitude.BY_ANNOTATION, transaction);
    }
  }

  /** Commits and ends the attempt, and returns its hooks. If it throws, nothing was committed. */
  static @Nullable Hooks commit(Transaction transaction) {
    if (Choices.OBSERVED) {
      Choices.OBSERVER.beforeCommit();
    }
    Nesting.beforeHandler(transaction);

    boolean locked = transaction.locks.size() > 0;
    if (locked) {
      commitWrites(transaction);
    } else if (!Clock.isStillArmed(transaction.clockSeen)) {
      transaction.requireReadsHold();
    }
    transaction.counts.commits++;
    if (Choices.RELAXING && transaction.search.wasRelaxed) {
      transaction.counts.relaxed++;
    }
    if (Choices.OBSERVED && transaction.method != null) {
      Choices.OBSERVER.committed(transaction.method, transaction.search.wasRelaxed);
    }
    return locked || transaction.undo.isUsed() ? end(transaction) : end(transaction, false);
  }

  /** Undoes the attempt's writes and releases its locks. Calling it twice does no harm. */
  static void rollBack(Transaction transaction) {
    transaction.undo.undoTo(0, transaction.births.first(), transaction.births);
    if (transaction.locks.size() > 0) {
      releaseUnchanged(transaction);
      transaction.locks.clear();
    }
    Handover.stopWriting(transaction);
  }

  /** Unlocks words whose values are back as they were. Sleepers stay asleep and keep their flag. */
  static void releaseUnchanged(Transaction transaction) {
    Memory.fullFence();
    long now = Clock.read();
    if (advancesClock(transaction)) {
      Clock.advance(now, false);
    }
    transaction.locks.release(transaction.lock, Clock.versionAfter(now), Words.FLAGS);
  }

  /** Gives up what keeps other attempts out, while the descriptor stays claimed. */
  static void leave(Transaction transaction) {
    if (transaction.effects > 0) {
      Waiters.wakeAll(); // Untracked code may have changed anything.
    }
    if (transaction.mayHoldGate) {
      transaction.mayHoldGate = false;
      Gate.open();
    }
    if (transaction.admitted) {
      transaction.admitted = false;
      Choices.POLICY.leave(transaction.onlySearches);
    }
  }

  /** Returns the descriptor to the pool, holding no user object, and hands over the hooks. */
  static @Nullable Hooks end(Transaction transaction) {
    return end(transaction, true);
  }

  @ForceInline
  private static @Nullable Hooks end(Transaction transaction, boolean mayHaveWritten) {
    Hooks hooks = transaction.hooks;
    boolean manyReads = transaction.hasManyReads();
    transaction.expectsManyReads = manyReads && transaction.admission == Admission.OPTIMISTIC;
    Memory.releaseFence(); // Others take a cleared log or lock to mean that the attempt is over.
    transaction.lock = Words.LOCKED;
    transaction.reads.clear();
    transaction.births.clear();
    if (Choices.RELAXING) {
      transaction.search.clear();
    } else if (Choices.TRAILING) {
      transaction.trail.clear();
    }
    transaction.inSearch = false;
    if (mayHaveWritten) {
      transaction.locks.clear();
      transaction.undo.clear();
    }
    if (mayHaveWritten || manyReads) {
      Renewal.ifOversized(transaction);
    }
    leave(transaction);
    transaction.savepoints.depth = 0;
    transaction.unwindTo = Transaction.NOT_UNWINDING;
    transaction.advancesClock = false;
    transaction.effects = 0;
    transaction.effectsAtAlternative = Transaction.NO_ALTERNATIVE;
    transaction.waitLimit = Long.MAX_VALUE;
    transaction.polls = 0;
    transaction.ticks = 0;
    transaction.futileExtensions = 0;
    if (hooks != null || transaction.doom != null || Choices.OBSERVED) {
      transaction.hooks = null;
      transaction.doom = null;
      transaction.method = null;
    }
    Descriptors.release(transaction);
    return hooks;
  }

  /** Returns whether the policy asked for it, and the attempt has made a relaxed search. */
  private static boolean advancesClock(Transaction transaction) {
    return Choices.RELAXING && transaction.advancesClock && transaction.search.wasRelaxed;
  }

  @DontInline
  private static void commitWrites(Transaction transaction) {
    if (Choices.RELAXING && transaction.effects == 0) { // After an effect all sleepers are woken.
      LinkWrites.protectSearches(transaction);
    } else if (Choices.TRAILING && Glance.isPossible()) {
      LinkWrites.warnGlances(transaction);
    }
    Memory.fullFence();
    long now = Clock.read();
    boolean advanced =
        (Clock.isArmed(now) || advancesClock(transaction))
            && Clock.advance(now, transaction.hasManyReads());
    if (!(advanced && Clock.isArmed(now) && now == transaction.clockSeen)) {
      transaction.requireReadsHold();
    }
    Handover.stopWriting(transaction);
    boolean watched = transaction.locks.anyWatched();
    if ((watched || Clock.hasWideWriters()) && transaction.admission == Admission.OPTIMISTIC) {
      Handover.awaitDoomedWriters(transaction);
    }
    transaction.undo.clear();
    transaction.locks.release(transaction.lock, Clock.versionAfter(now), Words.MARKED);
    if (watched) {
      Waiters.wakeFor(transaction.locks);
    }
  }
}
