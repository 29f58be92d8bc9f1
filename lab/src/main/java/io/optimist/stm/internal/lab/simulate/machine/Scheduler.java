package io.optimist.stm.internal.lab.simulate.machine;

import io.optimist.stm.internal.lab.schedules.model.Refusal;
import io.optimist.stm.internal.lab.simulate.probe.Probes;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Runs the cores one at a time, the earliest first, and the lowest of equals.
 *
 * <p>The thread that has the turn picks the next itself, and passes the turn through {@link
 * #running}, which orders all that the threads share. So nothing depends on the host's timing.
 */
final class Scheduler {
  private static final int NOBODY = -1;

  /** Seconds for which the core that has the turn may be blocked, and may go without an answer. */
  private static final int LONGEST_BLOCK = 5;

  private static final int LONGEST_OPERATION = 60;

  private final List<Thread> threads = new ArrayList<>();

  private volatile int running = NOBODY;
  private List<Core> cores = List.of();
  private Consumer<Core> work = core -> {};
  private long quantum;
  private CompletableFuture<Boolean> outcome = new CompletableFuture<>();

  // A bit for each core.
  private long all;
  private long ready;
  private long asleep;

  /** The time of the earliest core that is ready, but for the running one. */
  private long others;

  // Only the watch for a stuck core reads these.
  private volatile long turns;
  private volatile long operations;

  /** The threads serve every run, since the runtime remembers each one's descriptor. */
  Scheduler(int mostCores) {
    for (int i = 0; i < mostCores; i++) {
      int number = i;
      threads.add(new Thread(() -> serve(number), "stm-core-" + number));
      threads.get(i).setDaemon(true);
    }
    threads.forEach(Thread::start);
  }

  /** Has each core do the work, and returns when all have. If it throws, no run may follow. */
  void run(List<Core> newCores, long newQuantum, Consumer<Core> newWork) {
    cores = newCores;
    quantum = newQuantum;
    work = newWork;
    all = ~0L >>> (Long.SIZE - cores.size());
    ready = all;
    outcome = new CompletableFuture<>();
    passTurn();
    awaitOutcome();
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // One thread runs at a time.
  void noteProgress() {
    operations++;
  }

  long allCores() {
    return all;
  }

  boolean isBeyondQuantum(long time) {
    return time - quantum > others;
  }

  /** Returns once no other core is earlier. */
  void awaitTurn(Core core) {
    if (core.time > others) {
      passTurn();
      resume(core.number());
    }
  }

  /** Returns once another core has woken this one. */
  void sleep(Core core) {
    ready &= ~(1L << core.number());
    asleep |= 1L << core.number();
    passTurn();
    resume(core.number());
  }

  /** Has the core go on at that time, and returns whether it was asleep. */
  boolean wake(Core core, long time) {
    long bit = 1L << core.number();
    if ((asleep & bit) == 0) {
      return false;
    }
    asleep &= ~bit;
    ready |= bit;
    core.time = Math.max(core.time, time);
    others = Math.min(others, core.time);
    return true;
  }

  private void serve(int number) {
    try {
      while (true) {
        resume(number);
        work.accept(cores.get(number));
        ready &= ~(1L << number);
        passTurn();
      }
    } catch (RuntimeException | Error e) {
      outcome.completeExceptionally(e);
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // One thread runs at a time.
  private void passTurn() {
    int next = NOBODY;
    long earliest = Long.MAX_VALUE;
    others = Long.MAX_VALUE;
    for (long left = ready; left != 0; left &= left - 1) {
      Core core = cores.get(Long.numberOfTrailingZeros(left));
      others = Math.min(others, Math.max(earliest, core.time));
      if (core.time < earliest) {
        earliest = core.time;
        next = core.number();
      }
    }
    turns++;

    running = next;
    if (next != NOBODY) {
      LockSupport.unpark(threads.get(next));
    } else if (asleep == 0) {
      outcome.complete(true);
    } else {
      outcome.completeExceptionally(new Refusal("every core waits for a lock"));
    }
  }

  private void resume(int number) {
    while (running != number) {
      LockSupport.park();
    }
    Probes.listen(cores.get(number));
  }

  private void awaitOutcome() {
    int blocked = 0;
    int silent = 0;
    while (true) {
      long turnsBefore = turns;
      long operationsBefore = operations;
      if (endsWithinASecond()) {
        return;
      }
      int core = running;
      boolean runs = core == NOBODY || threads.get(core).getState() == Thread.State.RUNNABLE;
      blocked = runs || turns != turnsBefore ? 0 : blocked + 1;
      silent = operations != operationsBefore ? 0 : silent + 1;
      if (blocked >= LONGEST_BLOCK) {
        throw new Refusal(
            "an operation blocks; does the set or the policy take a lock of its own?");
      }
      if (silent >= LONGEST_OPERATION) {
        throw new Refusal("no operation has returned for %d s", LONGEST_OPERATION);
      }
    }
  }

  private boolean endsWithinASecond() {
    try {
      return outcome.get(1, TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Refusal refusal ? refusal : new IllegalStateException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
