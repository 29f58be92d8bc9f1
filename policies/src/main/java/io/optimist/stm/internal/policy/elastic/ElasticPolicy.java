package io.optimist.stm.internal.policy.elastic;

import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.policy.Steps;
import io.optimist.stm.spi.AbortCause;
import io.optimist.stm.spi.Attempt;
import io.optimist.stm.spi.RelaxingPolicy;
import io.optimist.stm.spi.Window;

/**
 * Cuts a search into pieces, each of which sees the list at one instant.
 *
 * <p>A search that meets a node newer than its piece starts a new piece there. The cut is allowed
 * if the window is unchanged, because the two pieces then overlap: the window belongs to both.
 * Unlinking a node changes its version, so an unchanged window is also still in the list. Outside
 * searches this is the progressive policy.
 */
public final class ElasticPolicy extends RelaxingPolicy {
  public static final String NAME = "elastic";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean confirmSearchRead(Attempt attempt, Window window, Object holder, long offset) {
    if (attempt.owns(holder, offset)) {
      return true;
    }
    Steps.catchUp(attempt, holder, offset);
    if (!window.isUnchanged()) {
      throw attempt.abort(AbortCause.STALE_WINDOW);
    }
    window.cut();
    return false;
  }

  @Override
  @ForceInline
  public boolean confirmRead(Attempt attempt, Object holder, long offset) {
    return Steps.readInvisibly(attempt, holder, offset);
  }

  @Override
  public boolean onlyLogsCurrentReads() {
    return true;
  }

  @Override
  public void prepareWrite(Attempt attempt, Object holder, long offset) {
    Steps.lockPatiently(attempt, holder, offset);
    attempt.advanceClockOnRelease(); // Or the next search to pass here would have to cut.
  }
}
