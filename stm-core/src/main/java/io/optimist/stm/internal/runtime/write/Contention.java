package io.optimist.stm.internal.runtime.write;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.runtime.admission.Descriptor;
import io.optimist.stm.internal.runtime.admission.Registry;
import io.optimist.stm.internal.runtime.log.LockLog;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.log.ReadLog;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.validation.DeferredReads;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.internal.runtime.waiting.Backoff;
import io.optimist.stm.internal.runtime.word.Clock;
import io.optimist.stm.internal.runtime.word.Words;
import io.optimist.stm.spi.Admission;

/** The waits of one attempt for another. */
public final class Contention {
  private static final int STAND_BACK_SPINS = 128;
  private static final int PESSIMISTIC_SLEEPS = 8;

  private static final Registry<Contention> ALL = new Registry<>();

  private final Descriptor descriptor;
  private final ReadLog reads;
  private final LockLog locks;
  private final ReadValidator validator;
  private final DeferredReads deferred;

  private Contention(
      Descriptor descriptor, Logs logs, ReadValidator validator, DeferredReads deferred) {
    this.descriptor = descriptor;
    this.reads = logs.reads;
    this.locks = logs.locks;
    this.validator = validator;
    this.deferred = deferred;
  }

  /** Returns a new one, which other attempts know of. */
  public static Contention register(
      Descriptor descriptor, Logs logs, ReadValidator validator, DeferredReads deferred) {
    return ALL.add(new Contention(descriptor, logs, validator, deferred));
  }

  /**
   * An optimistic attempt that holds locks only spins, since others may be waiting for it in turn.
   * One that holds none also yields, in case the owner is off the CPU. A pessimistic attempt is
   * expected to call again, so it also sleeps.
   */
  public boolean awaitUnlocked(Object holder, long offset) {
    int rounds = 0;
    if (descriptor.admission() == Admission.OPTIMISTIC) {
      rounds = locks.size() > 0 ? Backoff.SPINS : Backoff.SPINS_AND_YIELDS;
    } else if (descriptor.admission() == Admission.PESSIMISTIC) {
      rounds = Backoff.SPINS_AND_YIELDS + PESSIMISTIC_SLEEPS;
    }
    long word = Words.loadVolatile(holder, offset);
    if (Words.isLocked(word)) {
      if (isDoomedWriter()) {
        rounds = 0;
      }
      standBack();
    }
    for (int round = 0; Words.isLocked(word) && round < rounds; round++) {
      Backoff.pause(round);
      word = Words.loadVolatile(holder, offset);
    }
    if (!Words.isLocked(word) || unlockIfOrphaned(holder, offset, word)) {
      return true;
    }
    if (Setup.OBSERVED) {
      Setup.OBSERVER.conflict(holder, offset);
    }
    return false;
  }

  /**
   * Leaves a word that another writer holds alone for a while. On hot data one thread then runs
   * many transactions out of its own cache, which is far faster than two taking turns. An attempt
   * that holds locks, or has much to lose, does not stand back.
   */
  @DontInline
  void standBack() {
    if (isBrief() && locks.size() == 0) {
      for (int spin = 0; spin < STAND_BACK_SPINS; spin++) {
        Thread.onSpinWait();
      }
    }
  }

  /**
   * Waits until no other attempt has logged a word that this one has locked.
   *
   * @return false if that takes so long that the two may be waiting for each other
   */
  public boolean awaitUnshared() {
    for (int i = 0; i < ALL.size() && descriptor.admission() != Admission.ALONE; i++) {
      Contention other = ALL.get(i);
      for (int round = 0; other != this && other.shares(validator.lock()); round++) {
        if (round == Backoff.SPINS_AND_YIELDS) {
          return false;
        }
        Backoff.pause(round);
      }
    }
    return true;
  }

  /** The word's owner may be waiting for such a writer to be undone; see {@link Privatization}. */
  private boolean isDoomedWriter() {
    return isBrief()
        && locks.size() > 0
        && reads.findChanged(validator.snapshot(), validator.lock()) >= 0;
  }

  private boolean isBrief() {
    return descriptor.admission() == Admission.OPTIMISTIC
        && !deferred.isInSearch()
        && !validator.hasManyReads();
  }

  private boolean shares(long lock) {
    return descriptor.isRunning() && reads.hasWordEqualTo(lock);
  }

  /**
   * Untracked code that clones a locked object copies the lock, which no attempt will release. Lock
   * values are never reused, so one that no descriptor claims is such a copy, or is gone by now.
   */
  private static boolean unlockIfOrphaned(Object holder, long offset, long lock) {
    for (int i = 0; i < ALL.size(); i++) {
      if (ALL.get(i).validator.lock() == lock) {
        return false;
      }
    }
    Memory.acquireFence();
    Words.compareAndSet(holder, offset, lock, Clock.versionAfter(Clock.read()));
    return true;
  }
}
