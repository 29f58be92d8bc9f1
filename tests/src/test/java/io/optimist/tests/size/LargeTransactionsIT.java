package io.optimist.tests.size;

import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Large transactions beside others, and one after another. */
@NeverIrrevocable
class LargeTransactionsIT {
  private static final int MANY = 70_000;

  /** The array has more stripes than the table has words for objects. */
  @Test
  @Optimistic
  void readerOfALargeArrayDoesNotCollideWithUnrelatedObjects() throws Exception {
    long[] large = new long[1_200_000];
    Map<Integer, Integer> map = new HashMap<>();
    int[] small = new int[100];
    var tickets = new Cell();
    var intruder =
        new Intruder().arm(() -> commit(() -> map.put(++small[0], ++small[small.length - 1])));
    Counts counts =
        Counts.during(
            () ->
                commit(
                    () -> {
                      long sum = 0;
                      for (int i = 1_000; i < large.length; i += 4) {
                        sum += large[i];
                      }
                      intruder.strike();
                      tickets.value = sum + 1;
                    }));
    assertThat(map).containsExactly(Map.entry(1, 1));
    assertThat(counts.aborts()).isZero();
  }

  /** A log takes up the arrays of its last large attempt, in which old entries may still stand. */
  @Test
  void eachIsUndoneToItsOwnStart() throws Exception {
    Cell[] cells = Stream.generate(Cell::new).limit(2 * MANY).toArray(Cell[]::new);
    Object[] references = new Object[2 * MANY];
    commit(() -> change(cells, references, 2 * MANY));
    Object[] committed = references.clone();
    for (int count : new int[] {MANY, 2 * MANY, 1, MANY}) {
      rollBack(() -> change(cells, references, count));
    }
    assertThat(Arrays.stream(cells).allMatch(cell -> cell.value == 1)).isTrue();
    assertThat(Arrays.equals(references, committed)).isTrue();
  }

  private static void change(Cell[] cells, Object[] references, int count) {
    for (int i = count - 1; i >= 0; i--) {
      cells[i].value++;
      references[i] = references[i] == null ? cells[i] : null;
    }
  }
}
