package io.optimist.tests.handover;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.TrackedPhaseOnly;
import io.optimist.tests.harness.VersionWords;
import org.junit.jupiter.api.Test;

/** Safe hand-over costs a flag on each word that a writer reads and does not write, and no more. */
@TrackedPhaseOnly
class HandOverCostIT {
  private final Cell read = new Cell();
  private final Cell written = new Cell();

  @Test
  void readerLeavesNoTrace() throws Exception {
    long before = VersionWords.of(read);
    atomically(() -> read.value);
    assertThat(VersionWords.of(read)).isEqualTo(before);
  }

  @Optimistic
  @Test
  void onlyTheFirstWriterFlagsWhatItReads() throws Exception {
    long before = VersionWords.of(read);
    commit(() -> written.value += read.value + 1);
    long flagged = VersionWords.of(read);
    commit(() -> written.value += read.value + 1);

    assertThat(flagged).isNotEqualTo(before);
    assertThat(VersionWords.of(read)).isEqualTo(flagged);
  }
}
