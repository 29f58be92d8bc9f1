package io.optimist.stm.internal.lab.simulate.machine;

import io.optimist.stm.internal.lab.simulate.probe.Probes;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import io.optimist.stm.internal.runtime.setup.Observer;
import io.optimist.stm.spi.AbortCause;

/** Tells the running core what the probes cannot: the program's steps, and how attempts end. */
public final class StepObserver extends Observer {
  @Override
  public boolean allowsUnloggedAttempts() {
    return true;
  }

  @Override
  public void beforeRead(Object holder, long offset, int shape) {
    if (Probes.listener() instanceof Core core) {
      core.pay(Price.STEP);
    }
  }

  @Override
  public void beforeWrite(Object holder, long offset, int shape) {
    if (Probes.listener() instanceof Core core) {
      core.pay(Price.STEP);
    }
  }

  @Override
  public void beforeCommit() {
    if (Probes.listener() instanceof Core core) {
      core.countCommit();
    }
  }

  @Override
  public void aborted(AtomicMethod method, AbortCause cause) {
    if (Probes.listener() instanceof Core core) {
      core.countAbort(false);
    }
  }

  @Override
  public void gaveUp() {
    if (Probes.listener() instanceof Core core) {
      core.countAbort(true);
    }
  }

  @Override
  public void wentIrrevocable(AtomicMethod method, String call) {
    if (Probes.listener() instanceof Core core) {
      core.goIrrevocable(call);
    }
  }
}
