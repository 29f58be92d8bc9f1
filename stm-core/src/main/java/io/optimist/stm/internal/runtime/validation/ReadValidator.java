package io.optimist.stm.internal.runtime.validation;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.Status;
import io.optimist.stm.internal.runtime.admission.Descriptor;
import io.optimist.stm.internal.runtime.log.FreshObjects;
import io.optimist.stm.internal.runtime.log.LockLog;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.log.ReadLog;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.word.Clock;
import io.optimist.stm.internal.runtime.word.Shape;
import io.optimist.stm.internal.runtime.word.Words;
import io.optimist.stm.spi.AbortCause;
import io.optimist.stm.spi.Admission;
import io.optimist.stm.spi.Attempt;
import org.jspecify.annotations.Nullable;

/**
 * An attempt's snapshot, and the checks of its reads against it.
 *
 * <p>While the attempt is not doomed, each logged read is unchanged since {@link #snapshot} or has
 * been overtaken by a commit that the next check will notice. A word is locked only while it is
 * current, so a logged read that the attempt has since locked is valid for good.
 */
@Contended
public final class ReadValidator {
  /** How often a loop calls {@link #poll}. */
  public static final int TURNS_PER_POLL = 1024;

  /** Whether a read of a current word may be logged without asking the policy. */
  public static final boolean PLAIN_READS = Setup.POLICY.onlyLogsCurrentReads();

  /** From this many reads on, arming the {@link Clock} costs less than checking them. */
  private static final int MANY_READS = 48;

  private static final int MOST_FUTILE_EXTENSIONS = 8;
  private static final int CALLS_PER_POLL = 1024;

  /** An average: the longer the log, the more polls pass between its checks. */
  private static final int READS_CHECKED_PER_POLL = 256;

  public final TimeReads times = new TimeReads();
  public final RangeReads ranges;

  private final Attempt attempt;
  private final Descriptor descriptor;
  private final Status status;
  private final ReadLog reads;
  private final LockLog locks;
  private final FreshObjects fresh;

  @SuppressWarnings("NullAway.Init") // Set by include, before the first attempt.
  private DeferredReads deferred;

  private @Nullable OwnReads ownReads;

  private long snapshot;

  /** What a word holds while this attempt has it locked. No other attempt ever uses the value. */
  private long lock = Words.LOCKED;

  /** The reading of the clock that {@link #snapshot} was taken from. */
  private long clockSeen;

  /** Whether the previous attempt here had many reads, so that the next arms the clock. */
  private boolean expectsManyReads;

  private int polls;
  private int ticks;

  /** How many times in a row the snapshot has moved with nothing read or locked in between. */
  private int futileExtensions;

  private int progressAtExtension;

  public ReadValidator(Attempt attempt, Descriptor descriptor, Status status, Logs logs) {
    this.attempt = attempt;
    this.descriptor = descriptor;
    this.status = status;
    reads = logs.reads;
    locks = logs.locks;
    fresh = logs.fresh;
    ranges = new RangeReads(descriptor, status, reads, this);
  }

  /** Hears of each read under a word that the attempt has locked. Such reads are not logged. */
  public interface OwnReads {
    void read(Object wordHolder, long wordOffset);
  }

  public @Nullable OwnReads ownReads() {
    return ownReads;
  }

  public void reportOwnReadsTo(@Nullable OwnReads listener) {
    ownReads = listener;
  }

  /** Has the checks cover a search's reads too. The search is built on this object. */
  public void include(DeferredReads searchReads) {
    deferred = searchReads;
  }

  /** Takes the snapshot of the attempt with this stamp. */
  public void begin(long stamp) {
    lock = Words.LOCKED | (stamp & Words.ANY_TIME);
    if (descriptor.admission() == Admission.ALONE) {
      snapshot = Words.ANY_TIME;
    } else {
      clockSeen = expectsManyReads ? Clock.readArmed() : Clock.read();
      snapshot = clockSeen | Words.FLAGS;
    }
  }

  @ForceInline
  public long snapshot() {
    return snapshot;
  }

  @ForceInline
  public long lock() {
    return lock;
  }

  /** Makes every unlocked word current, for an attempt that is alone. */
  public void acceptAnyTime() {
    snapshot = Words.ANY_TIME;
  }

  /** Makes no word current, so that a doomed attempt fails at its next access. */
  public void acceptNothing() {
    snapshot = Words.NO_TIME;
  }

  @ForceInline
  public boolean isCurrent(Object holder, long offset) {
    return Words.loadAfterValue(holder, offset) <= snapshot;
  }

  @ForceInline
  public boolean owns(Object holder, long offset) {
    return Memory.getLong(holder, offset) == lock;
  }

  /** Returns whether a value just loaded from the location may be used. */
  @ForceInline
  public boolean confirm(Object holder, long offset, int shape) {
    if (fresh.isNewest(holder, shape)) {
      return true;
    }
    Object wordHolder = Words.holder(holder, shape);
    long wordOffset = Words.offset(holder, offset, shape);
    if (ownReads != null && owns(wordHolder, wordOffset)) {
      ownReads.read(wordHolder, wordOffset);
    }
    return Setup.POLICY.confirmRead(attempt, wordHolder, wordOffset);
  }

  /** Does as much of {@link #confirm} as needs no call, since every read inlines it. */
  @ForceInline
  public boolean confirmQuickly(Object holder, long offset, int shape) {
    if (!PLAIN_READS) {
      return confirm(holder, offset, shape);
    }
    if (fresh.isNewest(holder, shape)) {
      return true;
    }
    Object wordHolder = Words.holder(holder, shape);
    long wordOffset = Words.offset(holder, offset, shape);
    long word = Words.loadAfterValue(wordHolder, wordOffset);
    if (word > snapshot) {
      return word == lock && ownReads == null;
    }
    return Shape.scheme(shape) == Shape.EMBEDDED
        ? reads.tryAddObject(holder)
        : reads.tryAddSlot(wordOffset);
  }

  /** Does the same for an object whose own word has been confirmed before. */
  @ForceInline
  public boolean confirmAgain(Object holder) {
    long word = Words.loadAfterValue(holder, Words.EMBEDDED_OFFSET);
    return word <= snapshot
        ? !logsRepeats() || reads.tryAddObject(holder)
        : word == lock && ownReads == null;
  }

  /**
   * Returns whether a read needs an entry even though its word has one. After a relaxed search the
   * log also has to show what has been read since, and the read of a link may have left no entry.
   */
  @ForceInline
  public boolean logsRepeats() {
    return deferred.wasRelaxed();
  }

  /** A tracked read in full: loads and confirms until the policy accepts the value. */
  @DontInline
  public @Nullable Object readReference(Object holder, long offset, int shape) {
    Object value;
    do {
      value = Memory.getReference(holder, offset);
    } while (!deferred.vouchesFor(holder, offset, value) && !confirm(holder, offset, shape));
    return value;
  }

  @DontInline
  public long readBits(Object holder, long offset, int shape) {
    long value;
    do {
      value = Memory.getBits(holder, offset, Shape.kind(shape));
    } while (!confirm(holder, offset, shape));
    return value;
  }

  /** Logs a read as a shared lock, unless the word is not current. */
  public boolean tryShare(Object holder, long offset) {
    if (Setup.OBSERVED) {
      Setup.OBSERVER.sharedWrite(false);
    }
    reads.holdsLocks = true;
    reads.add(holder, offset);
    Memory.fullFence(); // Pairs with the writer's lock: one of the two sees the other.
    if (isCurrent(holder, offset)) {
      return true;
    }
    reads.remove(holder, offset);
    return false;
  }

  /** Moves the snapshot up to the word's version, unless a logged read has changed. */
  public boolean extendSnapshot(Object holder, long offset) {
    status.throwIfDoomed();
    if (descriptor.admission() == Admission.ALONE) {
      return true;
    }
    long word = Words.loadVolatile(holder, offset);
    long now = Words.isLocked(word) ? Clock.read() : Clock.readAtLeast(word);
    // A busy writer can outrun each check. That has to count as a conflict, or it never ends.
    int progress = reads.size() + locks.size() + deferred.progress();
    futileExtensions = progress == progressAtExtension ? futileExtensions + 1 : 0;
    progressAtExtension = progress;
    if ((futileExtensions > MOST_FUTILE_EXTENSIONS || times.isOvertaken()) && isOptimistic()) {
      return false;
    }
    if (!readsHold()) {
      now = deferred.revalidateByValue();
      if (now < 0 || times.isOvertaken()) {
        return false;
      }
    }
    // A running search's reads were not checked.
    clockSeen = deferred.isInSearch() ? Clock.unarmed(now) : now;
    snapshot = now | Words.FLAGS;
    deferred.snapshotMoved();
    return true;
  }

  /** Goes back to a snapshot that the attempt has had, since when a search has moved it on. */
  public void returnTo(long earlier) {
    snapshot = earlier;
    clockSeen = Clock.unarmed(earlier);
  }

  /** Returns whether the clock proves that nobody has committed since the snapshot. */
  @ForceInline
  public boolean isClockStillArmed() {
    return Clock.isStillArmed(clockSeen);
  }

  /** Pending reads count as many. */
  @ForceInline
  public boolean hasManyReads() {
    return reads.size() >= MANY_READS || deferred.isPending();
  }

  /** Returns whether all that the attempt has logged is still as it was read. */
  public boolean readsHold() {
    return !isOptimistic() || (deferred.flush() && isNone(reads.findChanged(snapshot, lock)));
  }

  /** Does the same for the reads from a position of the log on. A no proves nothing. */
  public boolean readsHoldSince(ReadLog.Position position) {
    return !isOptimistic()
        || (!deferred.wasRelaxed()
            && deferred.flush()
            && reads.holdsSince(position, snapshot, lock));
  }

  /** Aborts unless the reads hold. */
  public void validate() {
    if (!readsHold()) {
      throw status.abort(AbortCause.STALE_READ);
    }
  }

  /** Aborts over the entry of the read log that has changed, unless it is -1. */
  public void requireNone(int changedEntry) {
    if (!isNone(changedEntry)) {
      throw status.abort(AbortCause.STALE_READ);
    }
  }

  /** The last check of an attempt that holds no lock. */
  @ForceInline
  public void validateReader() {
    if (!isClockStillArmed() && !readsHold() && !deferred.holdsInHindsight()) {
      throw status.abort(AbortCause.STALE_READ);
    }
  }

  /**
   * The last check of an attempt that holds locks. It advances the clock first if that is armed or
   * if asked to, and checks nothing if that shows it to be the first to commit since its snapshot.
   */
  public void validateWriter(long now, boolean advanceClock) {
    boolean advanced = (Clock.isArmed(now) || advanceClock) && Clock.advance(now, hasManyReads());
    if (!(advanced && Clock.isArmed(now) && now == clockSeen)) {
      validate();
    }
  }

  /** Counts a call of a method that may recurse, and returns whether a poll is due. */
  @ForceInline
  public boolean tick() {
    return ++ticks % CALLS_PER_POLL == 0;
  }

  /** Called now and then from loops, so that a doomed attempt cannot run forever. */
  public void poll() {
    deferred.poll();
    if (++polls >= reads.size() / READS_CHECKED_PER_POLL) {
      polls = 0;
      validate();
    }
  }

  /** Called first when an attempt ends, while the logs still show how much it read. */
  @ForceInline
  public void clear() {
    expectsManyReads = hasManyReads() && isOptimistic();
    Memory.releaseFence(); // Others take a cleared log or lock to mean that the attempt is over.
    lock = Words.LOCKED;
    polls = 0;
    ticks = 0;
    futileExtensions = 0;
    times.clear();
    ranges.clear();
    if (ownReads != null) { // Spares the collector's barrier.
      ownReads = null;
    }
  }

  @ForceInline
  private boolean isOptimistic() {
    return descriptor.admission() == Admission.OPTIMISTIC;
  }

  private boolean isNone(int changedEntry) {
    if (Setup.OBSERVED && changedEntry >= 0) {
      Setup.OBSERVER.conflict(reads.holder(changedEntry), reads.offset(changedEntry));
    }
    return changedEntry < 0;
  }
}
