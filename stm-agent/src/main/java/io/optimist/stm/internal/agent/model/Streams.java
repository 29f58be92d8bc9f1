package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.util.stream.BaseStream;

/**
 * Makes a parallel stream irrevocable, and has it run on the calling thread. A worker that called
 * an atomic method would wait for the very transaction that is waiting for the worker.
 */
public final class Streams {
  private Streams() {}

  /** Answers the stream's own question. The user's is linked to the real method. */
  public static boolean isParallel(BaseStream<?, ?> stream, Transaction transaction) {
    if (stream.isParallel()) {
      transaction.beforeEffect("a parallel stream");
    }
    return false;
  }
}
