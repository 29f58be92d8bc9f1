package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import org.jspecify.annotations.Nullable;

/** Polling a reference queue is an effect only if there is something to take. */
public final class References {
  private static final long HEAD = Memory.fieldOffset(ReferenceQueue.class, "head");
  private static final MethodHandle POLL =
      Originals.find(ReferenceQueue.class, "poll", Reference.class);

  private References() {}

  public static @Nullable Reference<?> poll(ReferenceQueue<?> queue, Transaction transaction)
      throws Throwable {
    Memory.acquireFence();
    if (Memory.getReference(queue, HEAD) == null) {
      return null;
    }
    transaction.beforeEffect("java.lang.ref.ReferenceQueue#poll");
    return (Reference<?>) POLL.invokeExact(queue);
  }
}
