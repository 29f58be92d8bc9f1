package io.optimist.tests.effects;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.Optimistic;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** Going irrevocable does not excuse a reading of the clock that has been overtaken. */
@Optimistic
class ClockBeforeAnEffectIT {
  @Test
  void overtakenAttemptStartsAgainBeforeItsEffect() throws Exception {
    var times = new CopyOnWriteArrayList<Long>();
    var intruder = new Intruder().arm(() -> times.add(atomically(System::nanoTime)));
    commit(
        () -> {
          long now = System.nanoTime();
          intruder.strike();
          times.add(now);
        });
    assertThat(times).hasSize(2).isSorted();
  }
}
