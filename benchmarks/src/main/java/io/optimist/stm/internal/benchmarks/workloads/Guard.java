package io.optimist.stm.internal.benchmarks.workloads;

import io.optimist.stm.datastructures.IntSet;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;

/** One lock around sequential code. A JVM meets one kind, so the JIT removes the indirection. */
public interface Guard {
  /** Runs an operation that changes nothing. */
  <V> V query(Supplier<V> operation);

  /** Runs an operation that may change something. */
  <V> V update(Supplier<V> operation);

  /** Returns a view of the set whose operations run under this guard. */
  default IntSet around(IntSet set) {
    return new IntSet() {
      @Override
      public boolean insert(int value) {
        return update(() -> set.insert(value));
      }

      @Override
      public boolean remove(int value) {
        return update(() -> set.remove(value));
      }

      @Override
      public boolean contains(int value) {
        return query(() -> set.contains(value));
      }

      @Override
      public int size() {
        return query(set::size);
      }

      @Override
      public int[] toArray() {
        return query(set::toArray);
      }
    };
  }

  /** No lock, for code that has one thread or is {@code @Atomic}. */
  final class None implements Guard {
    @Override
    public <V> V query(Supplier<V> operation) {
      return operation.get();
    }

    @Override
    public <V> V update(Supplier<V> operation) {
      return operation.get();
    }
  }

  /** The {@code synchronized} keyword. */
  final class Monitor implements Guard {
    @Override
    public synchronized <V> V query(Supplier<V> operation) {
      return operation.get();
    }

    @Override
    public synchronized <V> V update(Supplier<V> operation) {
      return operation.get();
    }
  }

  /** A {@link ReentrantReadWriteLock}. */
  final class ReadersOrWriter implements Guard {
    private final ReadWriteLock lock = new ReentrantReadWriteLock();

    @Override
    public <V> V query(Supplier<V> operation) {
      return holding(lock.readLock(), operation);
    }

    @Override
    public <V> V update(Supplier<V> operation) {
      return holding(lock.writeLock(), operation);
    }

    private static <V> V holding(Lock side, Supplier<V> operation) {
      side.lock();
      try {
        return operation.get();
      } finally {
        side.unlock();
      }
    }
  }
}
