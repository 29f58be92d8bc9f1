package io.optimist.stm.internal.lab.simulate.machine;

import static java.util.Objects.requireNonNull;

import io.optimist.stm.internal.lab.simulate.probe.Probes;
import io.optimist.stm.internal.policy.BuiltInPolicies;
import io.optimist.stm.internal.runtime.entry.Current;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import io.optimist.stm.internal.runtime.setup.Observer;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.spi.AbortCause;
import io.optimist.stm.spi.Admission;

/** Tells the running core what the probes cannot: the program's steps, and how attempts end. */
public final class StepObserver extends Observer {
  @Override
  public boolean allowsUnloggedAttempts() {
    return true;
  }

  /** A built-in policy gives an attempt that runs alone to the fast engine, if nobody observes. */
  @Override
  public void began(AtomicMethod method) {
    if (Probes.listener() instanceof Core core) {
      core.inFastEngine =
          requireNonNull(Current.transaction()).admission() == Admission.ALONE
              && BuiltInPolicies.names().contains(Setup.POLICY.name());
    }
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
