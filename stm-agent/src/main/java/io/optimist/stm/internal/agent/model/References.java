package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import org.jspecify.annotations.Nullable;

/**
 * Taking a reference from its queue. That is an effect only if there is something to take. An undo
 * puts it back: the collector reports each reference once, and the undo also brings back whatever
 * was dropped on that news, such as an entry of a {@code WeakHashMap}.
 */
public final class References {
  private static final long HEAD = Memory.fieldOffset(ReferenceQueue.class, "head");
  private static final long QUEUE = Memory.fieldOffset(Reference.class, "queue");
  private static final MethodHandle POLL =
      Originals.find(ReferenceQueue.class, "poll", Reference.class);
  private static final MethodHandle REMOVE =
      Originals.find(ReferenceQueue.class, "remove", Reference.class);
  private static final MethodHandle REMOVE_WITHIN =
      Originals.find(ReferenceQueue.class, "remove", Reference.class, long.class);
  private static final MethodHandle ENQUEUE =
      Originals.findVirtual(ReferenceQueue.class, "enqueue", boolean.class, Reference.class);

  private References() {}

  public static @Nullable Reference<?> poll(ReferenceQueue<?> queue, Transaction transaction)
      throws Throwable {
    Memory.acquireFence();
    if (Memory.getReference(queue, HEAD) == null) {
      return null;
    }
    PutBack undo = beforeTaking(queue, "java.lang.ref.ReferenceQueue#poll", transaction);
    undo.taken = (Reference<?>) POLL.invokeExact(queue);
    return undo.taken;
  }

  public static @Nullable Reference<?> remove(ReferenceQueue<?> queue, Transaction transaction)
      throws Throwable {
    PutBack undo = beforeTaking(queue, "java.lang.ref.ReferenceQueue#remove", transaction);
    undo.taken = (Reference<?>) REMOVE.invokeExact(queue);
    return undo.taken;
  }

  public static @Nullable Reference<?> remove(
      ReferenceQueue<?> queue, long millis, Transaction transaction) throws Throwable {
    PutBack undo = beforeTaking(queue, "java.lang.ref.ReferenceQueue#remove", transaction);
    undo.taken = (Reference<?>) REMOVE_WITHIN.invokeExact(queue, millis);
    return undo.taken;
  }

  /** The undo is logged first, so that running out of memory cannot lose a reference. */
  private static PutBack beforeTaking(
      ReferenceQueue<?> queue, String call, Transaction transaction) {
    transaction.beforeEffect(call);
    PutBack undo = new PutBack(queue);
    transaction.onUndo(undo);
    return undo;
  }

  private static final class PutBack implements Runnable {
    private final ReferenceQueue<?> queue;
    @Nullable Reference<?> taken;

    PutBack(ReferenceQueue<?> queue) {
      this.queue = queue;
    }

    @Override
    public void run() {
      Reference<?> reference = taken;
      if (reference == null) {
        return;
      }
      Memory.putReference(reference, QUEUE, queue); // Taking it had cut that tie.
      try {
        boolean unused = (boolean) ENQUEUE.invokeExact(queue, reference);
        taken = null;
      } catch (RuntimeException | Error e) {
        throw e;
      } catch (Throwable impossible) {
        throw new AssertionError(impossible);
      }
    }
  }
}
