package io.optimist.stm.internal.runtime.admission;

import io.optimist.stm.internal.jdk.Threads;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.waiting.Suspension;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All that a thread keeps between transactions: its identity, and the objects that it reuses. */
public final class ThreadContext {

  private static final ThreadLocal<ThreadContext> OF_THREAD = new ThreadLocal<>();

  final long id = Threads.idOf(Thread.currentThread());

  /** The one that the thread has, or had last. */
  @Nullable Descriptor descriptor;

  /** Whether the next atomic method that this thread enters is to run its original body. */
  public boolean bypass;

  /** Set while the innermost attempt on this thread's stack is suspended, or has been revoked. */
  public @Nullable Suspension suspension;

  /** Which stripe this thread counts its unlogged attempts in. */
  public int stripe = (int) id;

  /** What an unlogged attempt has to tell its entry point, beside its result. */
  public byte news;

  private @Nullable History history;

  private ThreadContext() {}

  public static ThreadContext current() {
    ThreadContext thread = OF_THREAD.get();
    if (thread == null) {
      thread = new ThreadContext();
      OF_THREAD.set(thread);
    }
    return thread;
  }

  /** Finds a platform thread by its id. It is slow. */
  static @Nullable Thread threadOf(long id) {
    ThreadGroup root = Objects.requireNonNull(Thread.currentThread().getThreadGroup());
    while (root.getParent() != null) {
      root = root.getParent();
    }
    Thread[] threads = new Thread[2 * root.activeCount()];
    for (int i = root.enumerate(threads) - 1; i >= 0; i--) {
      if (Threads.idOf(threads[i]) == id) {
        return threads[i];
      }
    }
    return null;
  }

  /** Returns the descriptor of the attempt that the thread is in, if any. */
  @ForceInline
  public @Nullable Descriptor running() {
    Descriptor last = descriptor;
    return last != null && last.isOwnedBy(this) ? last : null;
  }

  /** Returns whether an atomic method that is called now starts a transaction as usual. */
  @ForceInline
  public boolean isOutsideTransaction() {
    return running() == null && suspension == null;
  }

  /** Puts the thread in the attempt of a descriptor that it owns, or in none. */
  public void setRunning(@Nullable Descriptor owned) {
    descriptor = owned;
  }

  /** Returns the one that this thread's transactions use in turn. */
  public History history() {
    if (history == null) {
      history = new History();
    }
    return history;
  }

  /** Leaves the present one to the transaction that has it. */
  public void abandonHistory() {
    history = null;
  }
}
