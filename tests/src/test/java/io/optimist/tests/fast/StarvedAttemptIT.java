package io.optimist.tests.fast;

import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.stm.Atomic;
import io.optimist.stm.Untracked;
import io.optimist.tests.blocking.Sleeper;
import io.optimist.tests.blocking.Waits;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Race;
import io.optimist.tests.harness.VersionWords;
import org.junit.jupiter.api.Test;

/**
 * An attempt that runs alone for its conflicts uses the light twin, under any policy that has
 * conflicts.
 */
@Optimistic
@NeverIrrevocable
class StarvedAttemptIT {
  private static final int MOST_CONFLICTS = 16;

  private final Cell contended = new Cell();
  private final Cell written = new Cell();

  @Test
  void leavesVersionsAloneAndStillWakesSleepers() throws Exception {
    Sleeper<?> sleeper = Sleeper.inBlock(() -> Waits.until(() -> written.value != 0));
    long version = VersionWords.of(written) >> 2;

    assertThat(Counts.during(() -> assertThat(starve(false)).isOne()).aborts())
        .isEqualTo(MOST_CONFLICTS);
    sleeper.result();
    assertThat(VersionWords.of(written) >> 2).isEqualTo(version);
  }

  @Test
  void isUndoneByAThrow() {
    assertThatThrownBy(() -> starve(true)).hasMessage("1");
    assertThat(written.value).isZero();
    assertThat(contended.value).isEqualTo(MOST_CONFLICTS);
  }

  @Atomic
  private long starve(boolean fails) {
    if (contended.value < MOST_CONFLICTS) {
      overtake();
      return contended.value;
    }
    written.value++;
    if (fails) {
      throw new IllegalStateException("" + written.value);
    }
    return written.value;
  }

  @Untracked
  private void overtake() {
    Race.finish(Race.start(() -> commit(() -> contended.value++)));
  }
}
