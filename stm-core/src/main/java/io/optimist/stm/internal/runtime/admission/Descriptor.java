package io.optimist.stm.internal.runtime.admission;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.waiting.Backoff;
import io.optimist.stm.internal.runtime.waiting.Suspension;
import io.optimist.stm.spi.Admission;
import org.jspecify.annotations.Nullable;

/** What other threads know of an attempt: which thread runs it, and how it was admitted. */
@Contended
public abstract class Descriptor {
  private static final long OWNER = Memory.fieldOffset(Descriptor.class, "owner");

  public final Counts counts = new Counts();

  /**
   * The thread that runs the attempt; its negation while nobody is to wait for it; 0 while in the
   * pool.
   */
  private volatile long owner;

  private Admission admission = Admission.OPTIMISTIC;

  /** Whether the policy is yet to be told that the attempt has left. */
  private boolean admitted;

  /** Whether the attempt has closed the {@link SerialGate}, or has tried to. */
  private boolean mayHoldGate;

  private boolean onlySearches;

  /** The number of the outermost atomic method, for other threads' messages. */
  protected int methodNumber;

  /** What the transaction's earlier attempts have left, if there were any or it was needed. */
  private @Nullable History history;

  /** Asks the policy, passes the gate, and returns a descriptor that the thread now owns. */
  protected static Descriptor admit(
      ThreadContext thread, DescriptorPool.Factory factory, boolean onlySearches, boolean alone) {
    Descriptor descriptor = enter(thread, factory, onlySearches, alone);
    return mayStay() ? descriptor : enterAgain(descriptor, thread, factory, onlySearches, alone);
  }

  @ForceInline
  private static boolean mayStay() {
    return !Suspension.keepsOthersOut() && Phases.isTracked();
  }

  @DontInline
  private static Descriptor enterAgain(
      Descriptor refused,
      ThreadContext thread,
      DescriptorPool.Factory factory,
      boolean onlySearches,
      boolean alone) {
    Descriptor descriptor = refused;
    Phases.addDemands(1);
    try {
      do {
        descriptor.leave();
        descriptor.release();
        Suspension.awaitExclusive();
        Phases.enterTracked();
        descriptor = enter(thread, factory, onlySearches, alone);
      } while (!mayStay());
    } finally {
      Phases.addDemands(-1);
    }
    return descriptor;
  }

  private static Descriptor enter(
      ThreadContext thread, DescriptorPool.Factory factory, boolean onlySearches, boolean alone) {
    Admission admission = Setup.POLICY.admit(onlySearches);
    if (alone) {
      // It is about to wait for a suspended attempt, which must not be waiting for the policy.
      while (Suspension.keepsOthersOut()) {
        Setup.POLICY.leave(onlySearches);
        Suspension.awaitExclusive();
        Setup.POLICY.admit(onlySearches);
      }
      admission = Admission.ALONE;
    }
    Descriptor descriptor;
    try {
      descriptor =
          admission == Admission.ALONE
              ? SerialGate.enterAlone(thread, factory)
              : SerialGate.enterWithOthers(thread, factory);
    } catch (RuntimeException | Error e) {
      Setup.POLICY.leave(onlySearches);
      throw e;
    }
    if (descriptor.admission != admission) { // Spares the collector's barrier.
      descriptor.admission = admission;
    }
    descriptor.admitted = true;
    descriptor.onlySearches = onlySearches;
    descriptor.mayHoldGate = admission == Admission.ALONE;
    if (admission == Admission.PESSIMISTIC) {
      Memory.fullFence(); // Pairs with anotherMayWrite: it sees this attempt, or is seen.
    }
    return descriptor;
  }

  @ForceInline
  public final Admission admission() {
    return admission;
  }

  public final boolean onlySearches() {
    return onlySearches;
  }

  /** Returns whether an attempt is running here, which one that wants to be alone must wait for. */
  public final boolean isRunning() {
    return owner > 0;
  }

  /**
   * Called in each round of a {@link Backoff} while waiting for this attempt. Returns what to pass
   * in the next round, and to end afterwards.
   */
  public final @Nullable Stall checkForStall(int round, @Nullable Stall stall, boolean mayThrow) {
    Thread thread =
        Backoff.endsPeriod(round, Stall.PERIOD_NANOS) ? ThreadContext.threadOf(owner) : null;
    if (thread == null) {
      return stall;
    }
    Stall watching = stall == null ? new Stall(mayThrow) : stall;
    watching.check(thread, 0);
    return watching;
  }

  /** Returns whether the attempt is alone, or has tried to be. */
  public final boolean wantedGate() {
    return mayHoldGate;
  }

  /** Called before the attempt closes the gate in mid-flight, or gives up for want of it. */
  public final void wantGate() {
    mayHoldGate = true;
  }

  /** Called once the gate is closed and every other attempt has ended. */
  public final void becomeAlone() {
    admission = Admission.ALONE;
  }

  /** Gives up what keeps other attempts out, while the descriptor stays claimed. */
  public final void leave() {
    if (mayHoldGate) {
      mayHoldGate = false;
      SerialGate.open();
    }
    if (admitted) {
      admitted = false;
      Setup.POLICY.leave(onlySearches);
    }
  }

  /** Takes back what {@link #leave} gave up, and returns whether it is the same as before. */
  public final boolean reenter() {
    Admission granted = Setup.POLICY.admit(onlySearches);
    admitted = true;
    if (admission != Admission.ALONE) {
      return granted == admission;
    }
    mayHoldGate = true;
    SerialGate.close(true);
    SerialGate.awaitOthers(null, true);
    return true;
  }

  /** Says whether others must wait for the attempt. Either way it stays out of the pool. */
  public final void setRunning(boolean running) {
    long thread = Math.abs(owner);
    owner = running ? thread : -thread;
  }

  /** Returns whether another attempt is running that is not known to only search. */
  public final boolean anotherMayWrite() {
    for (int i = 0; i < DescriptorPool.ALL.size(); i++) {
      Descriptor other = DescriptorPool.ALL.get(i);
      if (other != this && other.isRunning() && !other.onlySearches) {
        return true;
      }
    }
    return false;
  }

  public final @Nullable History history() {
    return history;
  }

  public final void setHistory(History earlier) {
    history = earlier;
  }

  /** Throws if a commit has changed something that the attempt read. */
  protected abstract void abortIfOvertaken();

  /** Returns the descriptor to the pool. */
  protected final void release() {
    if (history != null) { // Spares the collector's barrier.
      history = null;
    }
    Memory.putLongRelease(this, OWNER, 0);
  }

  /** Returns the name of the atomic method, if it is this thread that runs the attempt. */
  final @Nullable String methodOf(Thread thread) {
    return Math.abs(owner) == Threads.idOf(thread) ? AtomicMethod.nameOf(methodNumber) : null;
  }

  final boolean isFree() {
    return owner == 0;
  }

  @ForceInline
  final boolean isOwnedBy(ThreadContext thread) {
    return owner == thread.id;
  }

  final boolean tryClaim(ThreadContext thread) {
    return Memory.compareAndSetLong(this, OWNER, 0, thread.id);
  }
}
