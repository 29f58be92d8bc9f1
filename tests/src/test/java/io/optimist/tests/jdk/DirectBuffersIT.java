package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Counts;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

/** Memory outside the heap cannot be tracked, so a direct buffer stays as the call left it. */
class DirectBuffersIT {
  private final ByteBuffer direct = ByteBuffer.allocateDirect(16);

  @Test
  void bytesAndPositionStayTogether() throws Exception {
    Counts counts = Counts.during(() -> rollBack(() -> direct.putInt(7).flip()));
    assertThat(counts.irrevocable()).isOne();
    assertThat(direct.remaining()).isEqualTo(Integer.BYTES);
    assertThat(direct.getInt()).isEqualTo(7);
  }

  @Test
  void copyIntoAHeapBufferIsUndone() throws Exception {
    direct.putLong(8, -1);
    ByteBuffer heap = ByteBuffer.allocate(16);
    assertThat(seenBeforeRollback(() -> heap.put(direct).getLong(8))).isEqualTo(-1L);
    assertThat(heap.position()).isZero();
    assertThat(heap.array()).containsOnly(0);
  }
}
