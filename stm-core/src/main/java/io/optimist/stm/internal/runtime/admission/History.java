package io.optimist.stm.internal.runtime.admission;

import io.optimist.stm.internal.runtime.abort.Doom;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import io.optimist.stm.internal.runtime.waiting.Backoff;
import org.jspecify.annotations.Nullable;

/** What a transaction's earlier attempts mean for how its next one is admitted. */
public final class History {
  /** After this many conflicts in a row the next attempt runs alone, and so cannot be lost. */
  private static final int ABORTS_BEFORE_RUNNING_ALONE = 16;

  /** Values that are computed anew by each attempt could otherwise displace it for ever. */
  private static final int MOST_DISPLACEMENTS_BY_VALUES = 64;

  private boolean alone;
  private boolean strict;
  private int aborts;
  private int timesMadeWay;
  private boolean hasRetried;
  private long firstRetryNanos;

  private int displacementsByValues;
  private boolean hasRerun;
  private int attempts;
  private @Nullable String obstacleToRestart;
  private @Nullable Failure failures;

  /** Forgets all earlier attempts. */
  public History reset() {
    alone = false;
    strict = false;
    aborts = 0;
    timesMadeWay = 0;
    hasRetried = false;
    displacementsByValues = 0;
    hasRerun = false;
    return this;
  }

  public boolean needsToBeAlone() {
    return alone || !mayBeDisplaced();
  }

  /** Returns whether it is for its conflicts that the next attempt runs alone. */
  public boolean isStarved() {
    return aborts >= ABORTS_BEFORE_RUNNING_ALONE;
  }

  public int timesMadeWay() {
    return timesMadeWay;
  }

  public boolean needsToBeStrict() {
    return strict;
  }

  /** Returns whether an attempt has been undone for {@code stm.rerun}. */
  public boolean hasRerun() {
    return hasRerun;
  }

  public boolean mayBeDisplaced() {
    return displacementsByValues < MOST_DISPLACEMENTS_BY_VALUES;
  }

  /** Notes that the attempt has made way for something other than the initialiser of a class. */
  public void displacedByValue() {
    displacementsByValues++;
  }

  /** Says why the transaction must fail if this attempt does not commit, or null if it need not. */
  public void forbidRestart(@Nullable String why) {
    obstacleToRestart = why;
  }

  /**
   * Keeps what an initialiser threw first. It runs once, so each later attempt is to get the same.
   */
  public void addFailure(Object initialised, Throwable thrown) {
    for (Failure failure = failures; failure != null; failure = failure.older) {
      if (failure.initialised == initialised) {
        return;
      }
    }
    failures = new Failure(initialised, thrown, attempts, failures);
  }

  /** Returns what the initialiser threw at an earlier attempt, once per attempt. */
  public @Nullable Throwable takeFailure(Object initialised) {
    for (Failure failure = failures; failure != null; failure = failure.older) {
      if (failure.initialised == initialised && failure.attempt != attempts) {
        failure.attempt = attempts;
        return failure.thrown;
      }
    }
    return null;
  }

  /** Returns when the first attempt that retried ended. */
  public long firstRetryNanos() {
    return firstRetryNanos;
  }

  /** Adds an attempt that has ended, and backs off if it lost a conflict. */
  public void add(AtomicMethod method, Doom doom, boolean wantedGate) {
    attempts++;
    if (obstacleToRestart != null) {
      throw new IllegalStateException(method.name() + " cannot start again: " + obstacleToRestart);
    }
    // No switch, whose table would be a class to initialise here.
    if (doom == Doom.CONFLICT) {
      alone = ++aborts >= ABORTS_BEFORE_RUNNING_ALONE || wantedGate;
      if (!alone) {
        Backoff.afterAbort(aborts);
      }
    } else if (doom == Doom.RETRY) {
      failures = null;
      aborts = 0;
      alone = false;
      firstRetryNanos = hasRetried ? firstRetryNanos : System.nanoTime();
      hasRetried = true;
    } else if (doom == Doom.NEEDS_STRICTNESS) {
      strict = true;
      method.doesMoreThanSearch();
    }
    alone |= doom == Doom.NEEDS_SERIAL_MODE;
    hasRerun |= doom == Doom.RERUN;
    timesMadeWay += doom == Doom.MAKES_WAY ? 1 : 0;
  }

  private static final class Failure {
    final Object initialised;
    final Throwable thrown;
    final @Nullable Failure older;

    /** The last attempt that got it. */
    int attempt;

    Failure(Object initialised, Throwable thrown, int attempt, @Nullable Failure older) {
      this.initialised = initialised;
      this.thrown = thrown;
      this.attempt = attempt;
      this.older = older;
    }
  }
}
