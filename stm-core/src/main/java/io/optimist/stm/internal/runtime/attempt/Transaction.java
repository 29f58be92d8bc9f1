package io.optimist.stm.internal.runtime.attempt;

import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.Doom;
import io.optimist.stm.internal.runtime.abort.Status;
import io.optimist.stm.internal.runtime.admission.Descriptor;
import io.optimist.stm.internal.runtime.admission.DescriptorPool;
import io.optimist.stm.internal.runtime.admission.History;
import io.optimist.stm.internal.runtime.admission.ThreadContext;
import io.optimist.stm.internal.runtime.log.FreshObjects;
import io.optimist.stm.internal.runtime.log.Hooks;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.scope.Scopes;
import io.optimist.stm.internal.runtime.search.Search;
import io.optimist.stm.internal.runtime.search.SearchStrategy;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import io.optimist.stm.internal.runtime.setup.Incidents;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.internal.runtime.waiting.RetryTerms;
import io.optimist.stm.internal.runtime.waiting.Waiters;
import io.optimist.stm.internal.runtime.word.Clock;
import io.optimist.stm.internal.runtime.word.Shape;
import io.optimist.stm.internal.runtime.word.Words;
import io.optimist.stm.internal.runtime.write.WriteSet;
import io.optimist.stm.spi.AbortCause;
import io.optimist.stm.spi.Admission;
import io.optimist.stm.spi.Attempt;
import org.jspecify.annotations.Nullable;

/**
 * A running attempt: its parts, and the order in which they begin, commit and end. Every twin takes
 * one as its last argument, and a policy sees it as an {@link Attempt}.
 *
 * <p>An attempt takes effect at the last check of its reads, which it makes while it holds all its
 * locks: at that instant everything that it read or wrote is as it saw it. A read-only attempt
 * makes the check too, since it may have followed a reference to an object that has been handed
 * over.
 */
@Contended
public final class Transaction extends Descriptor implements Attempt {
  /** What the report names as the effect of a method that asks to be irrevocable. */
  private static final String BY_ANNOTATION = "@Atomic(irrevocable = true)";

  /** What it names as the effect of a monitor. */
  static final String BY_MONITOR = "synchronized on a shared object";

  private static final int WORDS_PER_STRETCH = 64;

  private static final DescriptorPool.Factory FACTORY =
      new DescriptorPool.Factory() {
        @Override
        public Descriptor create() {
          return new Transaction();
        }
      };

  public final Status status = new Status();
  public final Logs logs = new Logs();
  public final FreshObjects fresh = logs.fresh;
  public final Scopes scopes = new Scopes(logs, new MonitorEffect());
  public final LocalValues locals = new LocalValues(logs);
  public final RetryTerms retry = new RetryTerms();
  public final ReadValidator validator;
  public final Search search;
  public final WriteSet writes;
  public final Nesting nesting;
  public final SerialMode serial;
  public final MonitorEntry monitorEntry = new MonitorEntry(this);

  /** Set only when there is an observer, or while the method is cold. */
  private @Nullable AtomicMethod observed;

  private Transaction() {
    validator = new ReadValidator(this, this, status, logs);
    search = SearchStrategy.CURRENT.newSearch(this, this, status, logs, validator);
    validator.include(search);
    writes = new WriteSet(this, this, status, logs, scopes, validator, search);
    nesting = new Nesting(status, logs, scopes, search);
    serial = new SerialMode(this, status, validator, search, writes);
  }

  public static Transaction begin(
      ThreadContext thread, AtomicMethod method, boolean alone, boolean strict) {
    boolean onlySearches = method.onlySearches() && !alone && !strict;
    Transaction transaction = (Transaction) admit(thread, FACTORY, onlySearches, alone);
    transaction.methodNumber = method.number();
    transaction.validator.begin(transaction.logs.begin(strict));
    if (Setup.OBSERVED || method.isCold()) {
      transaction.observed = method;
    }
    return transaction;
  }

  /** The steps of a beginning that may throw, and so belong where a rollback would follow. */
  public void prepare(AtomicMethod method) {
    if (logs.renewAfterCollection()) {
      scopes.renew();
      search.renew();
    }
    if (Setup.OBSERVED) {
      Setup.OBSERVER.began(method);
    }
    if (method.isIrrevocable()) {
      beforeEffect(BY_ANNOTATION);
    }
  }

  /** Commits and ends the attempt, and returns its hooks. If it throws, nothing was committed. */
  public @Nullable Hooks commit() {
    if (Setup.OBSERVED) {
      Setup.OBSERVER.beforeCommit();
    }
    nesting.settle();
    if (isDueForRerun()) {
      throw status.restart(Doom.RERUN);
    }
    if (writes.holdsLocks()) {
      search.announceLinkChanges(serial.isIrrevocable());
      takeTurn();
      long now = Clock.readAfterWrites();
      validator.validateWriter(now, writes.advancesClock());
      writes.privatization.awaitDoomedWriters();
      writes.publish(now);
      Waiters.wakeFor(logs.locks);
    } else {
      takeTurn();
      validator.validateReader();
    }
    countCommit();
    return end();
  }

  /** Returns the descriptor to the pool, holding no user object, and hands over the hooks. */
  @ForceInline
  public @Nullable Hooks end() {
    if (observed != null) {
      observed.warm((logs.reads.size() + logs.locks.size()) / WORDS_PER_STRETCH);
      observed = null;
    }
    validator.clear();
    Hooks hooks = logs.clear();
    scopes.clear();
    search.clear();
    writes.clear();
    serial.clear();
    nesting.clear();
    monitorEntry.clear();
    retry.clear();
    locals.clear();
    status.clear();
    leave();
    release();
    return hooks;
  }

  /** Returns whether {@code stm.rerun} has this attempt undone though it has run to its end. */
  @ForceInline
  public boolean isDueForRerun() {
    History earlier = Setup.RERUN ? history() : null;
    return Setup.RERUN && !serial.isIrrevocable() && (earlier == null || !earlier.hasRerun());
  }

  /** Called before something that cannot be undone. Restarts the attempt if it has to. */
  public void beforeEffect(String call) {
    boolean first = serial.beforeEffect(call, scopes.monitors.isHeld());
    scopes.noteEffect();
    if (first) {
      counts.irrevocable++;
      Incidents.wentIrrevocable(observed, call);
    }
  }

  /** Starts an inner atomic method, and returns the level of its savepoint. */
  public int enterInner(AtomicMethod method) {
    if (method.isIrrevocable()) {
      beforeEffect(BY_ANNOTATION);
    }
    return logs.enterSavepoint(method.isStrict());
  }

  /** Ends the inner atomic method at that level, keeping its writes. */
  public void leaveInner(int level) {
    logs.leaveSavepoint(level);
  }

  /** Makes it safe to overwrite the location in place. */
  @ForceInline
  public void prepareWrite(Object holder, long offset, int shape) {
    if (Shape.scheme(shape) != Shape.EMBEDDED) {
      writes.prepareInTable(holder, offset, shape);
      return;
    }
    long stamp = fresh.stampOf(holder, shape);
    if (!fresh.needsNoUndo(stamp)) {
      writes.prepareEmbedded(holder, offset, shape, stamp == FreshObjects.SHARED);
    }
  }

  /** Arranges for {@code action} to run if the current part of the attempt is undone. */
  public void onUndo(Runnable action) {
    scopes.onUndo(action);
  }

  /** Called on entry to methods that may recurse or nest loops, where no one loop runs for long. */
  @ForceInline
  public void tick() {
    if (validator.tick()) {
      poll();
    }
  }

  /** Called now and then from loops, so that a doomed attempt cannot run forever. */
  @DontInline
  public void poll() {
    status.throwIfDoomed();
    if (observed != null) {
      observed.warm(1);
    }
    writes.privatization.narrowIfTooWide();
    validator.poll();
    serial.makeWayIfAwaited();
  }

  @Override
  @ForceInline
  public boolean isCurrent(Object holder, long offset) {
    return validator.isCurrent(holder, offset);
  }

  @Override
  @ForceInline
  public boolean owns(Object holder, long offset) {
    return validator.owns(holder, offset);
  }

  @Override
  @ForceInline
  public void logRead(Object holder, long offset) {
    logs.reads.add(holder, offset);
  }

  @Override
  public boolean tryLock(Object holder, long offset) {
    return writes.tryLock(holder, offset);
  }

  @Override
  public boolean awaitUnlocked(Object holder, long offset) {
    return writes.contention.awaitUnlocked(holder, offset);
  }

  @Override
  public boolean extendSnapshot(Object holder, long offset) {
    return validator.extendSnapshot(holder, offset);
  }

  @Override
  public Error abort(AbortCause cause) {
    return status.abort(cause);
  }

  @Override
  public void mark(Object holder, long offset) {
    logs.locks.mark(holder, offset);
  }

  @Override
  public boolean mayBeMarked(Object holder, long offset) {
    long word = Words.loadVolatile(holder, offset);
    return Words.isLocked(word) || (word & Words.MARKED) != 0;
  }

  @Override
  public void advanceClockOnRelease() {
    writes.advanceClockOnRelease();
  }

  @Override
  public boolean tryShare(Object holder, long offset) {
    return validator.tryShare(holder, offset);
  }

  @Override
  public void awaitUnshared(Object holder, long offset) {
    if (!writes.contention.awaitUnshared()) {
      serial.stepAside();
    }
  }

  @Override
  protected void abortIfOvertaken() {
    validator.validate();
  }

  /** Enters the attempt where the order of commits shows: among clock readers and ordered hooks. */
  @ForceInline
  private void takeTurn() {
    if (validator.times.any() || logs.hooksInOrder() != null) {
      takeTurnAndValidate();
    }
  }

  /**
   * With the locks held and a full check to follow, the order of the turns is that of the commits.
   */
  @DontInline
  private void takeTurnAndValidate() {
    Hooks hooks = logs.hooksInOrder();
    boolean mustBeLast =
        admission() == Admission.OPTIMISTIC && (writes.holdsLocks() || hooks != null);
    if (!(hooks == null
        ? validator.times.takeTurn(mustBeLast)
        : takeBothTurns(hooks, mustBeLast))) {
      throw status.abort(AbortCause.STALE_READ);
    }
    validator.validate();
  }

  private boolean takeBothTurns(Hooks hooks, boolean mustBeLast) {
    synchronized (Hooks.TURNS) {
      hooks.takeTurn();
      return validator.times.takeTurn(mustBeLast);
    }
  }

  @ForceInline
  private void countCommit() {
    counts.commits++;
    if (search.wasRelaxed()) {
      counts.relaxed++;
    }
    if (Setup.OBSERVED && observed != null) {
      Setup.OBSERVER.committed(observed, search.wasRelaxed());
    }
  }

  private final class MonitorEffect implements Runnable {
    @Override
    public void run() {
      beforeEffect(BY_MONITOR);
    }
  }
}
