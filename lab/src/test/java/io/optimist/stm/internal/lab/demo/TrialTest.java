package io.optimist.stm.internal.lab.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.datastructures.IntSet;
import io.optimist.stm.internal.lab.ForwardingSet;
import io.optimist.stm.internal.lab.workload.PhaseTimes;
import io.optimist.stm.internal.lab.workload.SetWorkload;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class TrialTest {
  private static final Duration PATIENT = Duration.ofSeconds(60);
  private static final Duration IMPATIENT = Duration.ofMillis(50);

  private final Semaphore stuck = new Semaphore(0);

  @AfterEach
  void freeStuckThreads() {
    stuck.release(2);
  }

  @Test
  void measuresACorrectSetAndLeavesOutTheWarmUp() throws Exception {
    Result result = run(new ForwardingSet(), PATIENT);
    assertThat(result.problem()).isNull();
    assertThat(result.speed().operations()).isPositive();
    assertThat(result.speed().aborts()).isEqualTo(7);
    assertThat(result.speed().fastPercent()).isEqualTo(25);
  }

  @Test
  void reportsWrongContents() throws Exception {
    var set =
        new ForwardingSet() {
          @Override
          public int[] toArray() {
            return new int[0];
          }
        };
    Result result = run(set, PATIENT);
    assertThat(result.problem()).startsWith("lost updates on");
    assertThat(result.speed()).isNotNull();
  }

  @Test
  void reportsAnOperationThatThrows() throws Exception {
    var set =
        new ForwardingSet() {
          @Override
          public boolean contains(int value) {
            throw new NullPointerException("torn link");
          }
        };
    assertThat(run(set, PATIENT))
        .isEqualTo(
            Result.brokeDown("an operation threw java.lang.NullPointerException: torn link"));
  }

  @Test
  void reportsAnOperationThatNeverReturns() throws Exception {
    var set =
        new ForwardingSet() {
          @Override
          public boolean contains(int value) {
            stuck.acquireUninterruptibly();
            return false;
          }
        };
    assertThat(run(set, IMPATIENT)).isEqualTo(Result.brokeDown("an operation never returned"));
  }

  @Test
  void reportsContentsThatCannotBeListed() throws Exception {
    var set =
        new ForwardingSet() {
          @Override
          public int[] toArray() {
            stuck.acquireUninterruptibly();
            return new int[0];
          }
        };
    assertThat(run(set, IMPATIENT)).isEqualTo(Result.brokeDown("an operation never returned"));
  }

  private static Result run(IntSet set, Duration patience) throws InterruptedException {
    var abortsSoFar = LongStream.of(100, 107).iterator();
    var timesSoFar = List.of(new PhaseTimes(90, 100), new PhaseTimes(140, 300)).iterator();
    return new Trial(
            new SetWorkload(set, 512, 10), abortsSoFar::nextLong, timesSoFar::next, patience)
        .run(2, Duration.ofMillis(300));
  }
}
