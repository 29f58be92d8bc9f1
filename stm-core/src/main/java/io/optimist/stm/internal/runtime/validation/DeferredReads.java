package io.optimist.stm.internal.runtime.validation;

import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.Doom;
import io.optimist.stm.internal.runtime.abort.Status;
import io.optimist.stm.spi.AbortCause;
import org.jspecify.annotations.Nullable;

/**
 * Reads that an attempt has made and not put in its log, as validation and writing have to know of
 * them. Only searches make such reads.
 */
@Contended
public abstract class DeferredReads {
  protected final Status status;

  /** Whether a loop is running whose reads are not all in the log. */
  protected boolean inSearch;

  protected DeferredReads(Status status) {
    this.status = status;
  }

  @ForceInline
  public final boolean isInSearch() {
    return inSearch;
  }

  /** Has the attempt run again, with every read logged, if it left a search by another way. */
  @ForceInline
  public final void requireSearchFinished() {
    if (inSearch) {
      throw status.restart(Doom.NEEDS_STRICTNESS);
    }
  }

  /** Returns whether there are reads that {@link #flush} would log. */
  public boolean isPending() {
    return false;
  }

  /** Moves pending reads into the log. Returns false if one of them has changed. */
  public boolean flush() {
    return true;
  }

  @ForceInline
  public final void requireFlushed() {
    if (!flush()) {
      throw status.abort(AbortCause.STALE_READ);
    }
  }

  /**
   * For other threads: returns whether a pending read has changed, or is locked by another attempt.
   * Call it before looking through the log, where the reads may be moving to.
   */
  public boolean seemsChanged(long ownersLock) {
    return false;
  }

  /** Called before the attempt locks a location in order to write to it. */
  public void beforeWrite(Object holder, long offset, int shape) {}

  /** Called once an optimistic attempt has locked that location, before it watches its reads. */
  public void afterLock(Object holder, long offset, int shape) {}

  /** Returns whether a value just loaded is the one that a search has read and logged there. */
  public boolean vouchesFor(Object holder, long offset, @Nullable Object value) {
    return false;
  }

  /**
   * Returns whether an attempt that only reads may commit, though a search's reads have changed.
   */
  protected boolean holdsInHindsight() {
    return false;
  }

  /**
   * Called when a logged word has changed. Returns a reading of the clock as of which all that the
   * attempt read has its old value all the same, or else a negative number.
   */
  protected long revalidateByValue() {
    return -1;
  }

  protected void snapshotMoved() {}

  /** Called now and then from loops. */
  protected void poll() {}

  /** Returns a count that grows while a search gets on without logging. */
  protected int progress() {
    return 0;
  }

  /** Returns whether a search of this attempt has forgotten reads for good. */
  public boolean wasRelaxed() {
    return false;
  }
}
