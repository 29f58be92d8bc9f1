package io.optimist.stm.internal.runtime;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** All that a thread keeps between transactions: its identity, and the objects that it reuses. */
final class Seat {
  private static final AtomicLong LAST_ID = new AtomicLong();
  private static final ThreadLocal<Seat> OF_THREAD = new ThreadLocal<>();

  final long id = LAST_ID.incrementAndGet();
  Transaction transaction = Descriptors.get(0);

  /** Whether the next atomic method that this thread enters is to run its original body. */
  boolean bypass;

  /** Whether the innermost attempt on this thread's stack has made way for a class initialiser. */
  boolean hasDisplaced;

  /** Where in {@link Lanes} this thread counts. */
  int lane = (int) id;

  /** What a {@link Glance} has to tell its entry point, beside its result. */
  byte news;

  private @Nullable Restart restart;

  private Seat() {}

  static Seat current() {
    Seat seat = OF_THREAD.get();
    if (seat == null) {
      seat = new Seat();
      OF_THREAD.set(seat);
    }
    return seat;
  }

  /** Returns the one that this thread's transactions use in turn. */
  Restart restart() {
    if (restart == null) {
      restart = new Restart();
    }
    return restart;
  }

  /** Leaves the present one to the transaction that has it. */
  void abandonRestart() {
    restart = null;
  }

  boolean isInTransaction() {
    return transaction.owner == id;
  }
}
