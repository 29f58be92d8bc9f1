package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.util.Arrays;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.BaseStream;

/**
 * Makes a parallel stream irrevocable, and has it run on the calling thread. A worker that called
 * an atomic method would wait for the very transaction that is waiting for the worker.
 */
public final class Streams {
  private Streams() {}

  /**
   * Returns whether code in {@code caller} asks in order to fork. Any other, such as {@code
   * Stream.concat}, only passes the answer on, and is linked to the real method.
   */
  public static boolean forks(Class<?> caller) {
    return caller == Arrays.class
        || caller == ConcurrentHashMap.class
        || (!caller.isInterface()
            && caller.getPackageName().equals(BaseStream.class.getPackageName()));
  }

  /** Keeps {@code Arrays.parallelSort} on the calling thread, where its writes are tracked. */
  public static int getCommonPoolParallelism(Transaction transaction) {
    return 1;
  }

  /** Does the same for the bulk operations of a concurrent map. */
  public static int batchFor(Object map, long threshold, Transaction transaction) {
    return 0;
  }

  public static boolean isParallel(BaseStream<?, ?> stream, Transaction transaction) {
    if (stream.isParallel()) {
      transaction.beforeEffect("a parallel stream");
    }
    return false;
  }
}
