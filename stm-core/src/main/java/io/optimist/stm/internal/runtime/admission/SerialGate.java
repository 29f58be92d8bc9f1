package io.optimist.stm.internal.runtime.admission;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.waiting.Backoff;
import org.jspecify.annotations.Nullable;

/**
 * Lets one attempt run alone, at no cost in shared writes to the attempts that do not.
 *
 * <p>An ordinary attempt claims its descriptor and then reads {@link #turns}. One that wants to be
 * alone takes {@link #LOCK}, makes {@code turns} odd, and then waits until it has seen each other
 * descriptor unclaimed. All four steps are sequentially consistent, so at least one side sees the
 * other. An attempt that finds the gate closed lets go of its descriptor and queues on the lock; it
 * claims again while holding it, so a stream of lone attempts cannot starve it.
 *
 * <p>An unlogged attempt is not waited for. It counts only if {@code turns} is even, and the same
 * before and after its reads.
 */
public final class SerialGate {
  private static final TurnLock LOCK = new TurnLock();

  /** Counts closings and openings, so it is odd while the gate is closed. Set under the lock. */
  private static volatile long turns;

  private SerialGate() {}

  static Descriptor enterWithOthers(ThreadContext thread, DescriptorPool.Factory factory) {
    Descriptor descriptor = tryEnter(thread, factory);
    return descriptor != null ? descriptor : enterOnceOpen(thread, factory);
  }

  /** Returns a descriptor once every other attempt has ended. */
  static Descriptor enterAlone(ThreadContext thread, DescriptorPool.Factory factory) {
    close(true);
    try {
      awaitOthers(null, true);
      return DescriptorPool.claim(thread, factory);
    } catch (RuntimeException | Error e) {
      open();
      throw e;
    }
  }

  /**
   * Waits, with the gate closed, until no attempt runs but {@code self}.
   *
   * @param mayThrow whether the wait may end in an exception, to break a deadlock
   */
  public static void awaitOthers(@Nullable Descriptor self, boolean mayThrow) {
    for (int i = 0; i < DescriptorPool.ALL.size(); i++) {
      Descriptor other = DescriptorPool.ALL.get(i);
      if (other != self && other.isRunning()) {
        await(other, self, mayThrow);
      }
    }
  }

  /** Returns whether {@link #awaitOthers} would have to wait. */
  public static boolean hasOthers(Descriptor self) {
    for (int i = 0; i < DescriptorPool.ALL.size(); i++) {
      Descriptor other = DescriptorPool.ALL.get(i);
      if (other != self && other.isRunning()) {
        return true;
      }
    }
    return false;
  }

  private static void await(Descriptor other, @Nullable Descriptor self, boolean mayThrow) {
    Stall stall = null;
    try {
      for (int round = 0; other.isRunning(); round++) {
        if (self != null && round >= Backoff.SPINS) {
          self.abortIfOvertaken(); // A committer that has doomed this attempt is waiting for it.
        }
        Backoff.pause(round);
        stall = other.checkForStall(round, stall, mayThrow);
      }
    } finally {
      if (stall != null) {
        stall.end();
      }
    }
  }

  @ForceInline
  public static boolean isOpen() {
    return (turns & 1) == 0;
  }

  @ForceInline
  public static long lastOpening() {
    return turns & ~1;
  }

  /** Looks after every earlier load. */
  @ForceInline
  public static boolean hasStayedOpenSince(long opening) {
    Memory.acquireFence();
    return turns == opening;
  }

  /** Shuts the gate. The caller must still wait for the attempts that are inside. */
  public static void close(boolean mayThrow) {
    if (!tryClose()) {
      if (Setup.OBSERVED) {
        Setup.OBSERVER.waiting();
      }
      LOCK.lock(mayThrow);
      turns = turns | 1;
    }
  }

  /** Acts as {@link #close} unless that would mean waiting. */
  public static boolean tryClose() {
    if (!LOCK.isHeldByCurrentThread() && !LOCK.tryLock()) {
      return false;
    }
    turns = turns | 1;
    return true;
  }

  /** Opens the gate if this thread closed it. */
  static void open() {
    if (LOCK.isHeldByCurrentThread()) {
      turns = (turns | 1) + 1;
      LOCK.unlock();
    }
  }

  private static @Nullable Descriptor tryEnter(
      ThreadContext thread, DescriptorPool.Factory factory) {
    if (isOpen()) {
      Descriptor descriptor = DescriptorPool.claim(thread, factory);
      if (isOpen()) {
        return descriptor;
      }
      descriptor.release();
    }
    return null;
  }

  @DontInline
  private static Descriptor enterOnceOpen(ThreadContext thread, DescriptorPool.Factory factory) {
    for (int round = 0; round < Backoff.SPINS; round++) {
      Backoff.pause(round);
      Descriptor descriptor = tryEnter(thread, factory);
      if (descriptor != null) {
        return descriptor;
      }
    }
    LOCK.lock(true);
    try {
      return DescriptorPool.claim(thread, factory);
    } finally {
      LOCK.unlock();
    }
  }
}
