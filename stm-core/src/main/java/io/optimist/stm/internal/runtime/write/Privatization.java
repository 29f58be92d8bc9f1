package io.optimist.stm.internal.runtime.write;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.admission.Descriptor;
import io.optimist.stm.internal.runtime.admission.Registry;
import io.optimist.stm.internal.runtime.admission.Stall;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.log.ReadLog;
import io.optimist.stm.internal.runtime.validation.DeferredReads;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.internal.runtime.waiting.Backoff;
import io.optimist.stm.internal.runtime.word.Clock;
import io.optimist.stm.internal.runtime.word.Words;
import io.optimist.stm.spi.Admission;

/**
 * Makes it safe to take an object out of shared state.
 *
 * <p>The danger is a writer that reached the object before it was taken: it is doomed, yet its
 * writes and its undo land in place. So, before each write, an optimistic attempt sets {@link
 * Words#WATCHED} on the words that it has read and not locked. A committer that locked a watched
 * word looks through the other writers' reads, and waits until those that it has doomed are undone.
 * It waits before it unlocks, so that nobody else can learn of the hand-over too early either.
 *
 * <p>The writer logs its read, fences, and then loads the word; the committer locks the word, which
 * is a fence, and then loads the log. So either the writer sees the lock and aborts before it
 * writes, or the committer sees the flag and the entry. The flag stays until the word is next
 * committed to, which makes it free for data that is mostly read. A committer stops counting as a
 * writer before it waits, so two never wait for each other.
 *
 * <p>Flags are writes to words that others read, so a writer with many reads sets none. It counts
 * itself as <em>wide</em> instead, and while there is one, every committer looks. Nor need it load
 * its words while the {@link Clock} stays armed: a committer advances the clock before it looks.
 *
 * <p>Readers are not waited for. They check their reads before they return, throw, go irrevocable
 * or loop for long.
 */
@Contended
public final class Privatization {
  /** A longer log would take every committer too long to look through. */
  private static final int WIDEST = 2048;

  private static final Registry<Privatization> ALL = new Registry<>();

  private final Descriptor descriptor;
  private final Logs logs;
  private final ReadLog reads;
  private final ReadValidator validator;
  private final DeferredReads deferred;

  /**
   * The attempt's lock while a rollback could still write to shared memory, else 0. It is set
   * before a lock is taken, whose fence publishes it. Committers read it, so it lies apart from the
   * fields that every attempt writes.
   */
  @Contended private long undoingLock;

  /** Whether the attempt is counted among the wide writers. */
  private boolean isWide;

  private Privatization(
      Descriptor descriptor, Logs logs, ReadValidator validator, DeferredReads deferred) {
    this.descriptor = descriptor;
    this.logs = logs;
    this.reads = logs.reads;
    this.validator = validator;
    this.deferred = deferred;
  }

  /** Returns a new one, which committers know of. */
  public static Privatization register(
      Descriptor descriptor, Logs logs, ReadValidator validator, DeferredReads deferred) {
    return ALL.add(new Privatization(descriptor, logs, validator, deferred));
  }

  /** Called before an optimistic attempt tries a lock. */
  void startWriting() {
    undoingLock = validator.lock();
  }

  /** Called if it then holds none. The winner must not wait for it, as it may wait in turn. */
  void failedToStartWriting() {
    undoingLock = 0;
  }

  /**
   * Called between locking a word and writing under it.
   *
   * @param fenced whether a lock was taken since the last read was logged
   */
  @ForceInline
  void watchReads(boolean fenced) {
    if (validator.hasManyReads()) {
      watchManyReads();
    } else if (fenced) {
      watchNewReads();
    } else if (reads.hasUnwatched(validator.lock())) {
      Memory.fullFence();
      watchNewReads();
    }
  }

  /** Called once no rollback can write to shared memory any more. */
  @ForceInline
  public void stopWriting() {
    Memory.releaseFence();
    undoingLock = 0;
    if (isWide) {
      stopBeingWide();
    }
  }

  /** Has a wide writer whose log has grown too long set flags after all. */
  public void narrowIfTooWide() {
    if (isWide && reads.size() > WIDEST) {
      reads.setAllWatched(false);
      watchByFlags();
      stopBeingWide();
    }
  }

  /** Watches every logged read for a sleeper's sake, and returns false if one has changed. */
  public boolean tryWatchAll() {
    for (int entry = 0; entry < reads.size(); entry++) {
      if (!tryWatch(entry)) {
        return false;
      }
    }
    return true;
  }

  /** The step of a commit between its last check and unlocking. */
  @ForceInline
  public void awaitDoomedWriters() {
    stopWriting();
    if ((logs.locks.anyWatched() || Clock.hasWideWriters())
        && descriptor.admission() == Admission.OPTIMISTIC) {
      awaitReadersOf(validator.lock());
    }
  }

  private static void awaitReadersOf(long lock) {
    for (int i = 0; i < ALL.size(); i++) {
      Privatization other = ALL.get(i);
      long attempt = other.undoingLockAcquire();
      if (attempt != 0
          && (other.deferred.seemsChanged(attempt) || other.reads.hasWordEqualTo(lock))) {
        other.awaitUndone(attempt);
      }
    }
    Memory.acquireFence(); // A log found cleared means that its undo is over.
  }

  /** A commit cannot fail this late, so a stall here only earns a warning. */
  private void awaitUndone(long attempt) {
    Stall stall = null;
    for (int round = 0; undoingLockAcquire() == attempt; round++) {
      Backoff.pause(round);
      try {
        stall = descriptor.checkForStall(round, stall, false);
      } catch (VirtualMachineError exhausted) {
        // The commit matters more.
      }
    }
    if (stall != null) {
      stall.end();
    }
  }

  /**
   * Makes sure that a commit to a logged word will look for this attempt, unless one came first.
   */
  private boolean tryWatch(int entry) {
    Object holder = reads.holder(entry);
    long offset = reads.offset(entry);
    while (true) {
      long word = Words.loadVolatile(holder, offset);
      if (word == validator.lock() || logs.fresh.isOwnStamp(word)) {
        return true;
      }
      if (word > validator.snapshot()) {
        return false;
      }
      if ((word & Words.WATCHED) != 0
          || Words.compareAndSet(holder, offset, word, word | Words.WATCHED)) {
        return true;
      }
    }
  }

  @DontInline
  private void watchManyReads() {
    narrowIfTooWide();
    if (!reads.hasUnwatched(validator.lock()) && (isWide || !deferred.isPending())) {
      return;
    }
    if (reads.size() > WIDEST) {
      watchByFlags();
      return;
    }
    if (isWide) {
      Memory.fullFence();
    } else {
      Clock.addWideWriters(1); // An error in between leaves the count too high, which is safe.
      isWide = true;
    }
    if (!validator.isClockStillArmed()) {
      deferred.requireFlushed();
      validator.requireNone(reads.findUnwatchedChanged(validator.snapshot(), validator.lock()));
    }
    reads.setAllWatched(true);
  }

  private void watchByFlags() {
    deferred.requireFlushed();
    Memory.fullFence();
    watchNewReads();
  }

  private void stopBeingWide() {
    isWide = false;
    Clock.addWideWriters(-1);
  }

  private void watchNewReads() {
    int entry;
    while ((entry = reads.nextUnwatched(validator.snapshot(), validator.lock())) >= 0) {
      if (!tryWatch(entry)) {
        validator.requireNone(entry);
      }
    }
  }

  /** Pairs with the release fence before the writer clears the field. */
  private long undoingLockAcquire() {
    long lock = undoingLock;
    Memory.acquireFence();
    return lock;
  }
}
