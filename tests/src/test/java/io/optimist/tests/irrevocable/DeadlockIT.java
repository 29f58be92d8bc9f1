package io.optimist.tests.irrevocable;

import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.optimist.stm.Atomic;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Race;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** A transaction that keeps others out, and waits for one of them, never hangs in silence. */
class DeadlockIT {
  private final Cell cell = new Cell();
  private final CountDownLatch held = new CountDownLatch(1);
  private final CountDownLatch alone = new CountDownLatch(1);

  @Test
  void monitorHeldAroundAnAtomicCall() throws Exception {
    var monitor = new Ledger();
    assertBroken(
        Ledger.class.getName(),
        body -> {
          synchronized (monitor) {
            body.run();
          }
        });
  }

  @Test
  void lockHeldAroundAnAtomicCall() throws Exception {
    var lock = new ReentrantLock();
    assertBroken(
        "ReentrantLock",
        body -> {
          lock.lock();
          try {
            body.run();
          } finally {
            lock.unlock();
          }
        });
  }

  @Test
  void atomicCallInComputeIfAbsent() throws Exception {
    var map = new ConcurrentHashMap<String, String>();
    assertBroken(
        "ConcurrentHashMap",
        body ->
            map.computeIfAbsent(
                "key",
                key -> {
                  body.run();
                  return key;
                }));
  }

  @Test
  void waitThatEndsByItselfIsLeftAlone() throws Exception {
    var lock = new ReentrantLock();
    Future<?> transaction;
    lock.lock();
    try {
      transaction =
          Race.start(
              () ->
                  commit(
                      () -> {
                        alone.countDown();
                        cell.value += lock.tryLock(1300, TimeUnit.MILLISECONDS) ? 0 : 10;
                      }));
      alone.await();
      read();
    } finally {
      lock.unlock();
    }
    Race.finish(transaction);
    assertThat(cell.value).isEqualTo(10);
  }

  private static final class Ledger {}

  private void assertBroken(String lockName, Consumer<Runnable> guard) throws Exception {
    var failure = new AtomicReference<Throwable>();
    Future<?> holder =
        Race.start(
            () -> {
              Thread.currentThread().setName("holder");
              failure.set(catchThrowable(() -> guard.accept(this::readOnceTheOtherIsAlone)));
            });
    held.await();
    Race.finish(
        Race.start(
            () -> {
              Thread.currentThread().setName("writer");
              writeUnder(guard);
            }));
    Race.finish(holder);

    assertThat(cell.value).isOne();
    assertThat(failure.get())
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll(
            "deadlock",
            "\"holder\"",
            "\"writer\"",
            lockName,
            "DeadlockIT#read",
            "DeadlockIT#writeUnder");
  }

  private void readOnceTheOtherIsAlone() {
    held.countDown();
    while (alone.getCount() > 0) {
      Race.pause();
    }
    read();
  }

  @Atomic
  private long read() {
    return cell.value;
  }

  @Atomic
  private void writeUnder(Consumer<Runnable> guard) {
    cell.value++;
    alone.countDown();
    guard.accept(() -> {});
  }
}
