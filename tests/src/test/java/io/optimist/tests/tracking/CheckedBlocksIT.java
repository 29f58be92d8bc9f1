package io.optimist.tests.tracking;

import static io.optimist.tests.harness.Tracking.assertReadIsTracked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.stm.Stm;
import io.optimist.stm.Untracked;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** Blocks that throw checked exceptions. The throws clauses here show what the compiler infers. */
@NeverIrrevocable
class CheckedBlocksIT {
  private final Cell cell = new Cell();
  private final IOException failure = new IOException();

  private long add(int amount) throws IOException {
    cell.value += amount;
    if (amount < 0) {
      throw failure;
    }
    return cell.value;
  }

  @Test
  void blockCommits() throws IOException {
    Stm.atomicRun(() -> add(1));

    assertThat(Stm.atomicCall(() -> add(2))).isEqualTo(3);
  }

  @Test
  void blockThatThrowsNothingNeedsNoHandler() {
    Stm.atomicRun(() -> cell.value++);

    assertThat(Stm.atomicCall(() -> cell.value)).isOne();
  }

  @Test
  void exceptionUndoesTheBlockAndReachesTheCaller() {
    assertThatThrownBy(() -> Stm.atomicRun(() -> add(-1))).isSameAs(failure);
    assertThatThrownBy(() -> Stm.atomicCall(() -> add(-1))).isSameAs(failure);
    assertThat(cell.value).isZero();
  }

  @Test
  void innerBlockUndoesOnlyItsOwnPart() throws IOException {
    Stm.atomicRun(
        () -> {
          Stm.atomicCall(() -> add(1));
          try {
            Stm.atomicRun(() -> add(-10));
          } catch (IOException e) {
            add(100);
          }
        });

    assertThat(cell.value).isEqualTo(101);
  }

  @Test
  void innerBlockIsUndoneWithTheOuterOne() {
    assertThatThrownBy(
            () ->
                Stm.atomicRun(
                    () -> {
                      Stm.atomicRun(() -> add(1));
                      Stm.atomicCall(() -> add(2));
                      addFromUntrackedCode();
                      throw failure;
                    }))
        .isSameAs(failure);
    assertThat(cell.value).isZero();
  }

  @Untracked
  private void addFromUntrackedCode() throws IOException {
    Stm.atomicRun(() -> add(4));
    Stm.orElseRun(() -> add(8), () -> add(16));
  }

  @Optimistic
  @Test
  void readsAreTracked() throws Exception {
    assertReadIsTracked(() -> Stm.atomicCall(() -> cell.value), () -> cell.value++);
  }
}
