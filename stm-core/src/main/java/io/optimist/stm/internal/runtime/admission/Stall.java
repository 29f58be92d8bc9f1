package io.optimist.stm.internal.runtime.admission;

import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.runtime.waiting.Stacks;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A long wait of this thread for another's transaction. The waiting thread does the watching, so no
 * thread is needed for it.
 *
 * <p>If the other is in turn waiting for a lock that this thread holds, directly or through further
 * threads, the wait ends in an exception, which lets the rest go on. A wait that has no owner, as
 * for a future or a latch, proves nothing, and only earns a warning.
 */
public final class Stall {
  /** How often a waiting thread looks. */
  static final long PERIOD_NANOS = 400_000_000;

  private static final long WARNING_NANOS = 5_000_000_000L;

  /** By thread id: whom each stalled thread waits for. The JVM takes these waits for timed ones. */
  private static final Map<Long, Stall> ALL = new ConcurrentHashMap<>();

  private final Thread waiter = Thread.currentThread();
  private final boolean mayThrow;
  private volatile @Nullable Thread awaited;
  private volatile long turn;
  private volatile boolean warned;
  private long parkedSince;

  /** Whether the last look found a cycle. The other may have left its transaction just before. */
  private boolean inCycle;

  public Stall(boolean mayThrow) {
    this.mayThrow = mayThrow;
  }

  /**
   * Looks at the thread that is being waited for, and returns whether it has itself been waiting
   * since the last look.
   *
   * @param itsTurn differs from one of that thread's attempts to the next
   */
  public boolean check(Thread other, long itsTurn) {
    boolean parked = isParked(other);
    long now = System.nanoTime();
    boolean stuck = parked && other.equals(awaited) && itsTurn == turn;
    boolean suspected = inCycle && stuck;
    if (!stuck) {
      parkedSince = now;
      warned = false;
    }
    awaited = other;
    turn = itsTurn;
    ALL.put(Threads.idOf(waiter), this);
    inCycle = false;
    if (parked && mayThrow && ModuleLayer.boot().findModule("java.management").isPresent()) {
      String cycle = WaitGraph.cycleThrough(waiter, other);
      inCycle = cycle != null;
      if (inCycle && suspected) {
        end();
        throw new IllegalStateException(
            "A deadlock was broken by failing this call. Thread \""
                + waiter.getName()
                + "\" waits, in "
                + Stacks.caller()
                + ", for the transaction "
                + transactionOf(other)
                + " on thread \""
                + other.getName()
                + "\", "
                + cycle
                + ". Do not call an atomic method while holding a lock that a transaction takes, or"
                + " move the transaction's call to Stm.afterCommit(...)");
      }
    }
    if (now - parkedSince >= WARNING_NANOS && isFirstToWarn(other, itsTurn)) {
      System.err.println(
          "Optimist STM: possible deadlock. "
              + "The transaction "
              + transactionOf(other)
              + " has kept other transactions out for 5 s while it waits itself. If it waits for one"
              + " of them, it never ends: use Stm.retry(), or wait in Stm.afterCommit(...)."
              + Stacks.describe(other)
              + Stacks.describe(waiter));
    }
    return stuck || inCycle;
  }

  public void end() {
    ALL.remove(Threads.idOf(waiter));
  }

  /** Returns the thread whose transaction the thread with this id has long been waiting for. */
  static @Nullable Thread awaitedBy(long id) {
    Stall stall = ALL.get(id);
    return stall == null ? null : stall.awaited;
  }

  /** Only the thread at the head of a line of waiters is reported, and only once per attempt. */
  private boolean isFirstToWarn(Thread other, long itsTurn) {
    Stall ahead = ALL.get(Threads.idOf(other));
    synchronized (ALL) {
      boolean first = ahead == null || !ahead.warned;
      for (Stall stall : ALL.values()) {
        first &= !(stall.warned && other.equals(stall.awaited) && stall.turn == itsTurn);
      }
      warned = true;
      return first;
    }
  }

  private static String transactionOf(Thread thread) {
    for (int i = 0; i < DescriptorPool.ALL.size(); i++) {
      String method = DescriptorPool.ALL.get(i).methodOf(thread);
      if (method != null) {
        return Stacks.transactionOf(thread, method);
      }
    }
    return "that is about to begin";
  }

  /** A thread that waits for another's class initialiser passes for a running one. */
  private static boolean isParked(Thread thread) {
    if (thread.getState() != Thread.State.RUNNABLE) {
      return true;
    }
    StackTraceElement[] stack = thread.getStackTrace();
    return stack.length > 0 && stack[0].getMethodName().startsWith("ensureClassInitialized");
  }
}
