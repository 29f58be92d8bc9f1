package io.optimist.stm.internal.policy.handoverhand;

import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.policy.Steps;
import io.optimist.stm.internal.runtime.admission.TurnLock;
import io.optimist.stm.spi.Admission;
import io.optimist.stm.spi.Attempt;
import io.optimist.stm.spi.RelaxingPolicy;
import io.optimist.stm.spi.Window;

/**
 * Waits instead of aborting. Updaters exclude each other; searches couple shared locks.
 *
 * <p>A method that only searches takes a shared lock on each node before it lets go of the one
 * behind, and keeps its other reads locked until it ends. Any other method is an updater: it holds
 * one mutex throughout, so its reads cannot change. Before it writes, it locks the word and waits
 * for the searches that share it to move on.
 *
 * <p>Searches never wait for each other, and there is one updater, so the only possible deadlock is
 * between it and a search. {@link Attempt#awaitUnshared} resolves that without an abort.
 */
public final class HandOverHandPolicy extends RelaxingPolicy {
  public static final String NAME = "hand-over-hand";

  private final TurnLock updaters = new TurnLock();

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Admission admit(boolean onlySearches) {
    if (!onlySearches && !updaters.tryLock()) {
      updaters.lock(true);
    }
    return Admission.PESSIMISTIC;
  }

  @Override
  public void leave(boolean onlySearches) {
    if (!onlySearches) {
      updaters.unlock();
    }
  }

  @Override
  @ForceInline
  public boolean confirmRead(Attempt attempt, Object holder, long offset) {
    if (attempt.onlySearches()) {
      return share(attempt, holder, offset);
    }
    return Steps.readInvisibly(attempt, holder, offset);
  }

  @Override
  public boolean confirmSearchRead(Attempt attempt, Window window, Object holder, long offset) {
    if (!share(attempt, holder, offset)) {
      return false;
    }
    window.releaseBehind();
    return true;
  }

  @Override
  public void prepareWrite(Attempt attempt, Object holder, long offset) {
    if (!attempt.owns(holder, offset)) {
      Steps.lockPatiently(attempt, holder, offset);
      attempt.awaitUnshared(holder, offset);
    }
  }

  private static boolean share(Attempt attempt, Object holder, long offset) {
    if (attempt.tryShare(holder, offset)) {
      return true;
    }
    if (attempt.awaitUnlocked(holder, offset)) {
      Steps.extend(attempt, holder, offset);
    }
    return false;
  }
}
