package io.optimist.stm.internal.runtime.write;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.Doom;
import io.optimist.stm.internal.runtime.abort.Status;
import io.optimist.stm.internal.runtime.admission.Descriptor;
import io.optimist.stm.internal.runtime.log.FreshObjects;
import io.optimist.stm.internal.runtime.log.LockLog;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.log.UndoLog;
import io.optimist.stm.internal.runtime.scope.Scopes;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.validation.DeferredReads;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.internal.runtime.word.Clock;
import io.optimist.stm.internal.runtime.word.Shape;
import io.optimist.stm.internal.runtime.word.Words;
import io.optimist.stm.spi.Admission;
import io.optimist.stm.spi.Attempt;

/** An attempt's writes to shared memory, from the first lock until they are published or undone. */
@Contended
public final class WriteSet {
  private final Attempt attempt;
  private final Descriptor descriptor;
  private final Status status;
  private final Logs logs;
  private final Scopes scopes;
  private final LockLog locks;
  private final UndoLog undo;
  private final ReadValidator validator;
  private final DeferredReads deferred;

  public final Privatization privatization;
  public final Contention contention;

  /** Whether the policy has asked for the clock to be advanced. */
  private boolean advanceWanted;

  public WriteSet(
      Attempt attempt,
      Descriptor descriptor,
      Status status,
      Logs logs,
      Scopes scopes,
      ReadValidator validator,
      DeferredReads deferred) {
    this.attempt = attempt;
    this.descriptor = descriptor;
    this.status = status;
    this.logs = logs;
    this.scopes = scopes;
    this.validator = validator;
    this.deferred = deferred;
    locks = logs.locks;
    undo = logs.undo;
    privatization = Privatization.register(descriptor, logs, validator, deferred);
    contention = Contention.register(descriptor, logs, validator, deferred);
  }

  @ForceInline
  public boolean holdsLocks() {
    return locks.size() > 0;
  }

  /** Locks the word if it is current, and returns whether this attempt now owns it. */
  public boolean tryLock(Object holder, long offset) {
    long word = Memory.getLong(holder, offset);
    while (word <= validator.snapshot()) {
      if (descriptor.admission() == Admission.OPTIMISTIC) {
        privatization.startWriting();
      }
      if (locks.tryAcquire(holder, offset, word, validator.lock())) {
        return true;
      }
      if (locks.size() == 0) {
        privatization.failedToStartWriting();
        contention.standBack();
      }
      word = Words.loadVolatile(holder, offset); // Perhaps only a flag was set.
    }
    return word == validator.lock();
  }

  /** Makes it safe to overwrite a location whose word is in the table. */
  @DontInline
  public void prepareInTable(Object holder, long offset, int shape) {
    long stamp = logs.fresh.stampOf(holder, shape);
    if (!logs.fresh.needsNoUndo(stamp)) {
      prepare(holder, offset, shape, stamp == FreshObjects.SHARED);
    }
  }

  /**
   * Does the same for the elements between two offsets, both included, and locks each stripe once.
   */
  public void prepareRange(Object array, long first, long last, int shape) {
    long stamp = logs.fresh.stampOf(array, shape);
    if (logs.fresh.needsNoUndo(stamp)) {
      return;
    }
    boolean shared = stamp == FreshObjects.SHARED;
    int size = 1 << Memory.sizeShift(Shape.kind(shape));
    for (long offset = first; offset <= last; offset += size) {
      if (offset == first || offset % (1 << Words.STRIPE_SHIFT) == 0 || scopes.isActive()) {
        prepare(array, offset, shape, shared);
      } else {
        undo.save(array, offset, shape, shared);
      }
    }
  }

  /** Does the same for a field of an object that has a word, and is known to need an undo. */
  @DontInline
  public void prepareEmbedded(Object holder, long offset, int shape, boolean shared) {
    prepare(holder, offset, Shape.embedded(shape), shared);
  }

  public void advanceClockOnRelease() {
    advanceWanted = true;
  }

  /** Returns whether the policy asked for it, and the attempt has made a relaxed search. */
  public boolean advancesClock() {
    return advanceWanted && deferred.wasRelaxed();
  }

  /** Lets the writes stand, and unlocks them with the version that follows {@code now}. */
  public void publish(long now) {
    undo.clear();
    locks.release(validator.lock(), Clock.versionAfter(now), Words.MARKED);
  }

  /** Undoes the writes and releases the locks. Calling it twice does no harm. */
  public void rollBack() {
    scopes.undoAll();
    unlockAfterUndo();
  }

  /** Does the part of that which other threads can see, and which any thread may do. */
  public void rollBackShared() {
    undo.undoShared(logs.fresh);
    unlockAfterUndo();
  }

  private void unlockAfterUndo() {
    if (holdsLocks()) {
      releaseUnchanged();
      locks.clear();
    }
    privatization.stopWriting();
  }

  /** Takes the writes out of shared memory and unlocks, until {@link #reinstate}. */
  public void withdraw() {
    for (int entry = undo.size() - 1; entry >= 0; entry--) {
      undo.swap(entry, logs.fresh);
    }
    releaseUnchanged();
  }

  /** Locks and writes again what {@link #withdraw} took out. The attempt must be alone. */
  public void reinstate() {
    locks.reacquire(validator.lock());
    for (int entry = 0; entry < undo.size(); entry++) {
      undo.swap(entry, logs.fresh);
    }
  }

  @ForceInline
  public void clear() {
    advanceWanted = false;
  }

  /** Unlocks words whose values are back as they were. Sleepers stay asleep and keep their flag. */
  private void releaseUnchanged() {
    long now = Clock.readAfterWrites();
    if (advancesClock()) {
      Clock.advance(now, false);
    }
    locks.release(validator.lock(), Clock.versionAfter(now), Words.FLAGS);
  }

  @ForceInline
  private void prepare(Object holder, long offset, int shape, boolean shared) {
    if (Setup.OBSERVED && shared) {
      Setup.OBSERVER.beforeWrite(holder, offset, shape);
    }
    if (shared) {
      deferred.requireSearchFinished();
    }
    boolean scoped = scopes.isActive();
    if (!scoped && undo.endsWith(holder, offset, shape, shared)) {
      return;
    }
    if (shared) {
      deferred.beforeWrite(holder, offset, shape);
      lock(holder, offset, shape);
    }
    if (scoped) {
      scopes.log(holder, offset, shape, shared);
    } else {
      undo.save(holder, offset, shape, shared);
    }
  }

  @ForceInline
  private void lock(Object location, long locationOffset, int shape) {
    Object holder = Words.holder(location, shape);
    long offset = Words.offset(location, locationOffset, shape);
    Admission admission = descriptor.admission();
    if (admission == Admission.OPTIMISTIC) {
      boolean isFirst = !validator.owns(holder, offset);
      Setup.POLICY.prepareWrite(attempt, holder, offset);
      deferred.afterLock(location, locationOffset, shape);
      privatization.watchReads(isFirst);
    } else if (descriptor.onlySearches() && admission == Admission.PESSIMISTIC) {
      throw status.restart(Doom.NEEDS_STRICTNESS);
    } else {
      Setup.POLICY.prepareWrite(attempt, holder, offset);
    }
  }
}
