package io.optimist.tests.fast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.stm.Atomic;
import io.optimist.stm.internal.runtime.admission.SequenceLock;
import io.optimist.stm.internal.runtime.fast.FastCounts;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.FastPhaseOnly;
import io.optimist.tests.harness.Optimistic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A fast reader may write to what it has made, wherever it finds that again. */
@FastPhaseOnly
@Optimistic
class OwnWritesIT {
  /** With the phase pinned, this many calls come to every way of running. */
  private static final int ROUNDS = 8;

  private List<Integer> earlier = new ArrayList<>();

  @Test
  void scratchMapOfListsNeedsNoLock() {
    group(20);
    long fast = FastCounts.commits();
    long locked = SequenceLock.commits();

    for (int round = 0; round < ROUNDS; round++) {
      assertThat(group(20)).hasSize(3).containsEntry(2, List.of(2, 5, 8, 11, 14, 17));
    }

    assertThat(FastCounts.commits() - fast).isGreaterThan(SequenceLock.commits() - locked);
  }

  @Test
  void moreObjectsThanItRemembersGiveTheSameAnswer() {
    for (int round = 0; round < ROUNDS; round++) {
      assertThat(countInCells(200)).isEqualTo(400);
    }
  }

  @Test
  void whatAnEarlierReaderMadeIsShared() {
    for (int round = 0; round < ROUNDS; round++) {
      earlier = addToBoth(false);
      assertThatThrownBy(() -> addToBoth(true)).isInstanceOf(IllegalStateException.class);
      assertThat(earlier).containsExactly(1);
    }
  }

  @Atomic
  private static Map<Integer, List<Integer>> group(int count) {
    var groups = new HashMap<Integer, List<Integer>>();
    for (int number = 0; number < count; number++) {
      groups.computeIfAbsent(number % 3, key -> new ArrayList<>()).add(number);
    }
    return groups;
  }

  @Atomic
  private static long countInCells(int count) {
    var cells = new ArrayList<Cell>();
    while (cells.size() < count) {
      cells.add(new Cell());
    }
    long total = 0;
    for (Cell cell : cells) {
      cell.value += 2;
      total += cell.value;
    }
    return total;
  }

  @Atomic
  private List<Integer> addToBoth(boolean thenFail) {
    List<List<Integer>> lists = List.of(new ArrayList<>(), thenFail ? earlier : new ArrayList<>());
    lists.get(0).add(1);
    lists.get(1).add(2);
    if (thenFail) {
      throw new IllegalStateException();
    }
    return lists.get(0);
  }
}
