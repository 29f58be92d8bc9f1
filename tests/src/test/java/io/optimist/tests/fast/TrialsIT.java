package io.optimist.tests.fast;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.runtime.fast.Trials;
import io.optimist.tests.harness.DefaultPolicyOnly;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The choice of a phase, on a simulated clock, with throughput that is noisy by a fifth either way.
 */
@DefaultPolicyOnly
class TrialsIT {
  private static final long STEP = 100_000;
  private static final long SECOND = 1_000_000_000;

  private final Trials trials = new Trials();
  private final SplittableRandom random = new SplittableRandom(1);
  private long now;
  private double commits;

  @ParameterizedTest
  @CsvSource({"50, 5", "5, 50", "10, 20", "0.01, 0.002", "0.002, 0.01"})
  void trialsCostUnderThreePercent(double fast, double tracked) {
    run(10 * SECOND, fast, tracked);
    assertThat(run(60 * SECOND, fast, tracked)).isGreaterThan(0.97);
  }

  @Test
  void followsALoadThatChangesWithinASecond() {
    for (int change = 0; change < 20; change++) {
      double fast = change % 2 == 0 ? 30 : 10;
      run(SECOND, fast, 40 - fast);
      assertThat(run(4 * SECOND + random.nextLong(SECOND), fast, 40 - fast)).isGreaterThan(0.97);
    }
  }

  @Test
  void idleSpellsDoNotMisleadIt() {
    run(SECOND, 10, 20);
    double sum = 0;
    for (int burst = 0; burst < 100; burst++) {
      sum += run(SECOND / 5, 10, 20);
      now += SECOND / 5;
    }
    assertThat(sum / 100).isGreaterThan(0.95);
  }

  @Test
  void keepsTryingAPhaseThatIsStillBeingCompiled() {
    for (double tracked = 3; tracked < 20; tracked *= 1.5) {
      run(SECOND / 25, 10, tracked);
    }
    assertThat(run(SECOND / 2, 10, 20)).isGreaterThan(0.85);
  }

  /** Takes commits per microsecond, and returns the share of the better rate that was reached. */
  private double run(long nanos, double fast, double tracked) {
    double before = commits;
    for (long end = now + nanos; now < end; now += STEP) {
      commits += (trials.wantsFast() ? fast : tracked) * random.nextDouble(0.8, 1.2) * STEP / 1_000;
      if (now >= trials.nextSampleAt()) {
        trials.sample(now, (long) commits);
      }
    }
    return (commits - before) / (Math.max(fast, tracked) * nanos / 1_000);
  }
}
