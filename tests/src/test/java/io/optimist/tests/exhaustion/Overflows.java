package io.optimist.tests.exhaustion;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.stm.StmTimeoutException;
import io.optimist.stm.Untracked;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The program of {@link StackOverflowIT}. It fills the stack and tries a transaction in each frame
 * on the way back, so that the overflow strikes at each call that the runtime makes. Exactly the
 * transactions that returned must have taken effect.
 */
@SuppressWarnings("InfiniteRecursion")
final class Overflows {
  private static final long STACK_BYTES = 256 << 10;
  private static final int ROUNDS = 3;

  private final Ledger ledger = new Ledger();
  private final AtomicLong effects = new AtomicLong();
  private final ThreadLocal<Object> local = ThreadLocal.withInitial(Object::new);
  private long returned;
  @Untracked private long overflowed;

  public static void main(String[] arguments) throws Exception {
    var task = new FutureTask<Void>(() -> new Overflows().run(), null);
    var thread = new Thread(null, task, "small stack", STACK_BYTES);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((ignored, thrownByAHook) -> {});
    thread.start();
    task.get();
  }

  private void run() {
    Map<String, Runnable> transactions = new LinkedHashMap<>();
    transactions.put("plain", this::plain);
    transactions.put("deep", () -> deep(100));
    transactions.put("undone", this::undoneThenPlain);
    transactions.put("alternative", this::alternative);
    transactions.put("hooks", this::hooks);
    transactions.put("effect", this::effect);
    transactions.put("irrevocable", this::irrevocable);
    transactions.put("initial value", this::initialValue);
    transactions.put("timeout", this::timeoutThenPlain);
    transactions.forEach(
        (name, transaction) -> {
          // The first round also makes the twins at a full stack.
          for (int round = 0; round < ROUNDS; round++) {
            sweep(name, () -> returned += descend(transaction, 20));
            sweep(name + ", nested", () -> returned += Stm.atomic(() -> descend(transaction, 1)));
          }
          System.out.println(name);
        });
    sweep("without end", this::withoutEnd);
    System.out.println("without end");
  }

  private void sweep(String name, Runnable sweep) {
    long before = overflowed;
    sweep.run();
    ledger.assertCount(returned, "after the sweep: " + name);
    if (overflowed == before) {
      throw new AssertionError("Nothing overflowed: " + name);
    }
  }

  /**
   * Tries until so many have returned, and returns their number. It counts in a local variable,
   * since inside a transaction even a field's barrier or a handler can overflow. For the same
   * reason it has to stop at the first there.
   */
  private int descend(Runnable transaction, int wanted) {
    int count;
    try {
      count = descend(transaction, wanted);
    } catch (StackOverflowError full) {
      count = 0;
    }
    if (count < wanted) {
      try {
        transaction.run();
        count++;
      } catch (StackOverflowError e) {
        overflowed++;
      }
    }
    return count;
  }

  private void withoutEnd() {
    try {
      endless();
    } catch (StackOverflowError e) {
      overflowed++;
    }
  }

  @Atomic
  private void plain() {
    ledger.increment();
  }

  @Atomic
  private void deep(int levels) {
    if (levels == 0) {
      ledger.increment();
    } else {
      deep(levels - 1);
    }
  }

  @Atomic
  private void endless() {
    ledger.increment();
    endless();
  }

  private void undoneThenPlain() {
    try {
      undone();
    } catch (ArithmeticException expected) {
      plain();
    }
  }

  @Atomic
  private void undone() {
    ledger.increment();
    throw new ArithmeticException();
  }

  @Atomic
  private void alternative() {
    Stm.orElse(this::incrementAndRetry, () -> this);
    ledger.increment();
  }

  @Atomic
  private void hooks() {
    Stm.afterCommit(effects::incrementAndGet);
    Stm.afterRollback(effects::incrementAndGet);
    ledger.increment();
  }

  @Atomic
  private void effect() {
    ledger.increment();
    effects.incrementAndGet();
  }

  @Atomic(irrevocable = true)
  private void irrevocable() {
    ledger.increment();
  }

  private void initialValue() {
    emptyLocal();
    useLocal();
  }

  @Untracked
  private void emptyLocal() {
    local.remove();
  }

  @Atomic
  private void useLocal() {
    ledger.increment();
    local.get();
  }

  private void timeoutThenPlain() {
    try {
      if (!Stm.inTransaction()) {
        incrementAndRetry();
      }
    } catch (StmTimeoutException expected) {
      // The wait has been through all its steps.
    }
    plain();
  }

  @Atomic
  private Object incrementAndRetry() {
    ledger.increment();
    Stm.retryFor(Duration.ZERO);
    return this;
  }
}
