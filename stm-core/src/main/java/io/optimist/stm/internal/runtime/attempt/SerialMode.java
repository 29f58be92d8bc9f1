package io.optimist.stm.internal.runtime.attempt;

import io.optimist.stm.internal.jdk.StackProbe;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.Doom;
import io.optimist.stm.internal.runtime.abort.Status;
import io.optimist.stm.internal.runtime.admission.Descriptor;
import io.optimist.stm.internal.runtime.admission.History;
import io.optimist.stm.internal.runtime.admission.SerialGate;
import io.optimist.stm.internal.runtime.validation.DeferredReads;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.internal.runtime.waiting.Waiters;
import io.optimist.stm.internal.runtime.write.WriteSet;
import io.optimist.stm.spi.AbortCause;
import io.optimist.stm.spi.Admission;

/** How a running attempt comes to be alone. From then on no conflict can abort it. */
@Contended
public final class SerialMode {

  private static final long PATIENCE_NANOS = 1_000_000_000;

  private final Descriptor descriptor;
  private final Status status;
  private final ReadValidator validator;
  private final DeferredReads deferred;
  private final WriteSet writes;

  /** How many calls that cannot be undone the attempt has made. */
  private long effects;

  private String lastEffect = "";

  /** When a poll first found another thread waiting to run alone, or 0. */
  private long awaitedSince;

  SerialMode(
      Descriptor descriptor,
      Status status,
      ReadValidator validator,
      DeferredReads deferred,
      WriteSet writes) {
    this.descriptor = descriptor;
    this.status = status;
    this.validator = validator;
    this.deferred = deferred;
    this.writes = writes;
  }

  public String lastEffect() {
    return lastEffect;
  }

  public long effects() {
    return effects;
  }

  @ForceInline
  public boolean isIrrevocable() {
    return effects > 0;
  }

  /** Makes the attempt alone, or restarts it. Returns whether the effect is its first. */
  boolean beforeEffect(String call, boolean holdsMonitor) {
    status.throwIfDoomed();
    if (descriptor.admission() != Admission.ALONE) {
      switchInFlight(holdsMonitor);
    }
    lastEffect = call;
    return effects++ == 0;
  }

  /**
   * Makes a pessimistic writer alone without aborting anyone. Readers that wait for its locks can
   * only end if it withdraws its writes for a moment; as the one writer, it loses nothing by that.
   */
  void stepAside() {
    StackProbe.requireRoom();
    descriptor.wantGate();
    SerialGate.close(false);
    writes.withdraw();
    SerialGate.awaitOthers(descriptor, false);
    writes.reinstate();
    becomeAlone();
  }

  /**
   * Aborts an attempt that has long kept another from running alone, since it may be spinning until
   * that one has written. Each time doubles its patience, so one that is only long gets through.
   */
  void makeWayIfAwaited() {
    if (SerialGate.isOpen() || descriptor.admission() != Admission.OPTIMISTIC) {
      return;
    }
    long now = System.nanoTime() | 1;
    awaitedSince = awaitedSince == 0 ? now : awaitedSince;
    History history = descriptor.history();
    if (now - awaitedSince > PATIENCE_NANOS << (history == null ? 0 : history.timesMadeWay())) {
      throw status.restart(Doom.MAKES_WAY);
    }
  }

  @ForceInline
  void clear() {
    awaitedSince = 0;
    if (effects > 0) {
      Waiters.wakeAll(); // Untracked code may have changed anything.
      effects = 0;
    }
  }

  private void switchInFlight(boolean holdsMonitor) {
    boolean pessimistic = descriptor.admission() == Admission.PESSIMISTIC;
    if (pessimistic && !descriptor.onlySearches()) {
      stepAside();
      return;
    }
    // Queueing for the gate is out of the question: its holder is waiting for this attempt.
    descriptor.wantGate();
    if (pessimistic || deferred.isInSearch() || !SerialGate.tryClose()) {
      throw status.restart(Doom.NEEDS_SERIAL_MODE);
    }
    if (holdsMonitor && SerialGate.hasOthers(descriptor)) {
      throw status.restart(Doom.NEEDS_SERIAL_MODE); // They may need it before they can end.
    }
    SerialGate.awaitOthers(descriptor, true);
    validator.validate();
    if (validator.times.isOvertaken()) {
      throw status.abort(AbortCause.STALE_READ);
    }
    becomeAlone();
  }

  private void becomeAlone() {
    descriptor.becomeAlone();
    validator.acceptAnyTime();
    writes.privatization.stopWriting();
  }
}
