package io.optimist.stm.internal.policy.relaxed;

import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.policy.Steps;
import io.optimist.stm.spi.AbortCause;
import io.optimist.stm.spi.Attempt;
import io.optimist.stm.spi.RelaxingPolicy;
import io.optimist.stm.spi.Window;

/**
 * Versioned try-locks, deletion marks, and a read buffer of at most two nodes.
 *
 * <p>A search asks one thing of a changed node: that it is not marked as deleted. An unmarked node
 * is in the list, whatever has happened behind it. An update then try-locks the node whose link it
 * changes, at the version in its buffer; a removal also locks and marks the node that it unlinks.
 * Updates advance the clock themselves, so a search writes no shared memory.
 *
 * <p>It departs from the printed algorithm in four ways. An abort releases every lock. A read waits
 * for a locked node, since writes are made in place. A mark is not fatal, since programs put nodes
 * back: a search may pass a marked node if its buffer, unchanged, still leads there. And where
 * nodes never reach the program, it passes any marked node, and an update asks of its buffer only
 * that the links have their old values.
 */
public final class RelaxedPolicy extends RelaxingPolicy {
  public static final String NAME = "relaxed";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean confirmSearchRead(Attempt attempt, Window buffer, Object holder, long offset) {
    if (attempt.owns(holder, offset)) {
      return true;
    }
    Steps.catchUp(attempt, holder, offset);
    boolean goesOn =
        buffer.isUnchanged()
            || (attempt.mayBeMarked(holder, offset) ? buffer.tryPassRemoved() : buffer.tryDrop());
    if (!goesOn) {
      throw attempt.abort(AbortCause.STALE_WINDOW);
    }
    buffer.cut();
    return false;
  }

  @Override
  public void prepareWrite(Attempt attempt, Object holder, long offset) {
    if (!attempt.tryLock(holder, offset)) {
      // The word is locked or newer. Newer is fine if this attempt has not read the old version.
      Steps.catchUp(attempt, holder, offset);
      if (!attempt.tryLock(holder, offset)) {
        throw attempt.abort(AbortCause.LOCKED);
      }
    }
    attempt.advanceClockOnRelease();
  }

  @Override
  public boolean onlyLogsCurrentReads() {
    return true;
  }

  @Override
  public boolean passesRemovedNodes() {
    return true;
  }

  @Override
  public void retire(Attempt attempt, Object holder, long offset) {
    attempt.mark(holder, offset);
  }

  @Override
  @ForceInline
  public boolean confirmRead(Attempt attempt, Object holder, long offset) {
    return Steps.readInvisibly(attempt, holder, offset);
  }
}
