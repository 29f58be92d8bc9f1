package io.optimist.tests.virtual;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Atomic;
import io.optimist.stm.Untracked;
import io.optimist.stm.internal.runtime.admission.Phases;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.OwnJvm;
import java.lang.reflect.Field;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

/** Waiting for the fast phase, a virtual thread that has no carrier holds up no platform thread. */
@OwnJvm
@EnabledForJreRange(min = JRE.JAVA_21)
class BusyCarrierIT {
  @Test
  void platformThreadGetsPastIt() throws Exception {
    var jvm =
        Jvm.withAgent()
            .options("-Dstm.internal.phase=fast", "-Djdk.virtualThreadScheduler.parallelism=1");

    assertThat(jvm.run(Program.class).cleanOutput()).containsExactly("done");
  }

  static final class Program {
    private static final CountDownLatch TRACKED = new CountDownLatch(1);
    private static final CountDownLatch END = new CountDownLatch(1);

    @SuppressWarnings("LockNotBeforeTry") // A failure ends the JVM.
    public static void main(String[] arguments) throws Exception {
      var virtual =
          (ExecutorService)
              Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
      nothing();
      start(Program::stayTracked);
      TRACKED.await();
      ReentrantLock queue = queueOfPlatformThreads();
      queue.lock(); // As the thread does that waits for the tracked engine to fall idle.
      Future<?> ahead = virtual.submit(Program::nothing);
      spinUntil(() -> ahead.isDone() || queue.hasQueuedThreads());
      Thread behind = start(Program::nothing);
      spinUntil(() -> queue.hasQueuedThread(behind));
      var carrierTaken = new CountDownLatch(1);
      Future<?> busy =
          virtual.submit(
              () -> {
                carrierTaken.countDown();
                spinUntil(() -> !behind.isAlive());
              });
      carrierTaken.await();
      queue.unlock();
      busy.get();
      END.countDown();
      System.out.println("done");
    }

    private static ReentrantLock queueOfPlatformThreads() throws ReflectiveOperationException {
      Field field = Phases.class.getDeclaredField("NEWCOMERS");
      field.setAccessible(true);
      return (ReentrantLock) field.get(null);
    }

    private static void spinUntil(BooleanSupplier condition) {
      while (!condition.getAsBoolean()) {
        Thread.onSpinWait();
      }
    }

    private static Thread start(Runnable work) {
      var thread = new Thread(work);
      thread.start();
      return thread;
    }

    @Atomic
    private static void nothing() {}

    @Atomic
    private static void stayTracked() {
      awaitEnd();
    }

    @Untracked
    private static void awaitEnd() {
      TRACKED.countDown();
      try {
        END.await();
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
  }
}
