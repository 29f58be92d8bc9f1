package io.optimist.stm.internal.runtime.admission;

import io.optimist.stm.internal.jdk.Threads;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import org.jspecify.annotations.Nullable;

/** Asks the JVM who waits for whom. It alone needs {@code java.management}, and is loaded late. */
final class WaitGraph {
  private static final int LONGEST_CYCLE = 16;

  private WaitGraph() {}

  /**
   * Describes the waits that lead from {@code other} back to {@code waiter}, or returns null if
   * none do for certain. Each link is looked at twice, since the threads are not seen at one
   * instant.
   */
  static @Nullable String cycleThrough(Thread waiter, Thread other) {
    String cycle = follow(waiter, other);
    return cycle != null && cycle.equals(follow(waiter, other)) ? cycle : null;
  }

  private static @Nullable String follow(Thread waiter, Thread other) {
    StringBuilder path = new StringBuilder();
    boolean ownsLock = false;
    long id = Threads.idOf(other);
    for (int links = 0; id != Threads.idOf(waiter); links++) {
      ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(id, 1);
      if (info == null || links == LONGEST_CYCLE) {
        return null;
      }
      path.append(links == 0 ? "which" : ", which");
      Thread awaited = Stall.awaitedBy(id);
      ownsLock = waitsForOwner(info);
      if (ownsLock) {
        path.append(" waits for the lock ").append(info.getLockName());
        path.append(", held by thread \"").append(info.getLockOwnerName()).append('"');
        id = info.getLockOwnerId();
      } else if (awaited != null) {
        path.append(" waits for the transaction on thread \"")
            .append(awaited.getName())
            .append('"');
        id = Threads.idOf(awaited);
      } else {
        return null;
      }
    }
    // Failing this call helps only if that makes the thread let go of a lock.
    return ownsLock ? path.toString() : null;
  }

  /** A timed wait ends by itself, and a thread in {@code wait} needs more than the monitor. */
  private static boolean waitsForOwner(ThreadInfo info) {
    StackTraceElement[] top = info.getStackTrace();
    return info.getLockOwnerId() > 0
        && (info.getThreadState() == Thread.State.BLOCKED
            || (info.getThreadState() == Thread.State.WAITING
                && top.length > 0
                && !top[0].getMethodName().startsWith("wait")));
  }
}
