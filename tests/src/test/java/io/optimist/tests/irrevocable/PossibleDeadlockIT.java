package io.optimist.tests.irrevocable;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Atomic;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.Outcome;
import io.optimist.tests.harness.OwnJvm;
import io.optimist.tests.harness.Race;
import java.io.PrintStream;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

/** A wait that has no owner proves no deadlock, so it earns one warning and no exception. */
@OwnJvm
class PossibleDeadlockIT {
  @Test
  void oneWarningNamesTheMethodAndShowsBothStacks() throws Exception {
    Outcome outcome = Jvm.withAgent().run(Program.class);

    assertThat(outcome.output()).containsExactly("4");
    assertThat(outcome.err())
        .containsOnlyOnce("possible deadlock")
        .contains("Program#awaitResult", "CountDownLatch.await", "Program.produce");
  }

  static final class Program {
    private static final CountDownLatch ALONE = new CountDownLatch(1);
    private static final CountDownLatch WARNED = new CountDownLatch(1);
    private static int total;

    public static void main(String[] arguments) throws Exception {
      System.setErr(
          new PrintStream(System.err, true) {
            @Override
            public void println(String line) {
              super.println(line);
              WARNED.countDown();
            }
          });
      Race.run(
          4,
          (id, random) -> {
            if (id == 0) {
              awaitResult();
            } else {
              ALONE.await();
              produce();
            }
          });
      System.out.println(total);
    }

    /** It stays long enough after the warning for each waiting thread to have looked again. */
    @Atomic
    static void awaitResult() throws InterruptedException {
      ALONE.countDown();
      WARNED.await();
      Thread.sleep(900);
      total++;
    }

    @Atomic
    static void produce() {
      total++;
    }
  }
}
