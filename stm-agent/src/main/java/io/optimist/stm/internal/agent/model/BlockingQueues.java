package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.barrier.Instances;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.util.AbstractCollection;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedList;
import java.util.List;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The reads of a shared blocking queue that would call the user's code, or write the user's array,
 * under its lock. These take the elements out first, so that no attempt can conflict or wait while
 * it holds the lock. All but the first are twinned.
 */
public final class BlockingQueues {
  private BlockingQueues() {}

  /**
   * The queue that is backed by an array notes each iterator by a weak reference, and drops those
   * that are abandoned. So one from an attempt that was undone shows in nothing.
   */
  public static Object iterator(Collection<?> queue, Transaction transaction) {
    return Instances.born(queue.iterator(), Instances.IS_HASHED, transaction);
  }

  public static boolean contains(Collection<Object> queue, @Nullable Object wanted) {
    return Arrays.asList(queue.toArray()).contains(wanted);
  }

  public static void forEach(Collection<Object> queue, Consumer<Object> action) {
    Arrays.asList(queue.toArray()).forEach(action);
  }

  /** The linked queues store each element, so they refuse a misfit in other words. */
  @SuppressWarnings("JdkObsolete")
  public static Object[] toArray(Collection<Object> queue, Object[] target) {
    List<Object> elements = Arrays.asList(queue.toArray());
    boolean linked =
        queue instanceof LinkedBlockingQueue<?> || queue instanceof LinkedBlockingDeque<?>;
    return (linked ? new LinkedList<>(elements) : elements).toArray(target);
  }

  public static Spliterator<Object> spliterator(Collection<Object> queue) {
    return Spliterators.spliterator(
        queue instanceof ArrayBlockingQueue<?> ? new Copying(queue) : queue,
        Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
  }

  public static void forEachRemaining(Iterator<Object> elements, Consumer<Object> action) {
    Objects.requireNonNull(action);
    while (elements.hasNext()) {
      action.accept(elements.next());
    }
  }

  /** A view for the one queue whose own iterators write to it. */
  private static final class Copying extends AbstractCollection<Object> {
    private final Collection<Object> queue;

    Copying(Collection<Object> queue) {
      this.queue = queue;
    }

    @Override
    public Iterator<Object> iterator() {
      return Arrays.asList(queue.toArray()).iterator();
    }

    @Override
    public int size() {
      return queue.size();
    }
  }
}
