package io.optimist.tests.blocking;

import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Race;
import java.lang.reflect.Field;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** A commit that nobody waits for stays out of the table of waiters, which this test locks. */
class WaitingCostIT {
  private final Cell awaited = new Cell();
  private final Cell other = new Cell();

  @Test
  void onlyACommitToAnAwaitedLocationNeedsTheTable() throws Exception {
    var sleeper = Sleeper.in(() -> Waits.take(awaited));
    var waker = new AtomicReference<Thread>();
    Future<?> waking;
    synchronized (tableLock()) {
      Race.finish(Race.start(() -> commit(() -> other.value += awaited.value + 1)));
      waking =
          Race.start(
              () -> {
                waker.set(Thread.currentThread());
                Waits.set(awaited, 7);
              });
      Sleeper.await(
          "the waker needs the table",
          () -> waker.get() != null && waker.get().getState() == Thread.State.BLOCKED);
    }
    Race.finish(waking);
    assertThat(sleeper.result()).isEqualTo(7);

    synchronized (tableLock()) {
      Race.finish(Race.start(() -> Waits.set(awaited, 8)));
    }
    assertThat(other.value + awaited.value).isEqualTo(9);
  }

  private static Object tableLock() throws ReflectiveOperationException {
    Field lock =
        Class.forName("io.optimist.stm.internal.runtime.waiting.Waiters").getDeclaredField("LOCK");
    lock.setAccessible(true);
    return lock.get(null);
  }
}
