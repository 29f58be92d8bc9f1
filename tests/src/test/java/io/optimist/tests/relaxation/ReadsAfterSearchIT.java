package io.optimist.tests.relaxation;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Atomic;
import io.optimist.tests.harness.Body;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.TrackedPhaseOnly;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * A read that repeats one from before a search keeps a reader from committing in hindsight, as any
 * other read does. Each object here is shared while 40 is in the list.
 */
@Optimistic
@NeverIrrevocable
@TrackedPhaseOnly
class ReadsAfterSearchIT {
  private static final int ABSENT = -1;

  private final Intruder intruder = new Intruder();
  private final ConfinedChain list = new ConfinedChain(intruder, 30, 10, 20, 30, 40, 50, 60);

  @Test
  void field() {
    var cell = new Cell();
    handOverDuringSearch(() -> cell.value = 99);

    assertThat(growth(cell)).isEqualTo(ABSENT);
  }

  @Test
  void range() {
    int[] numbers = new int[20];
    handOverDuringSearch(() -> numbers[7] = 99);

    assertThat(growth(numbers)).isEqualTo(ABSENT);
  }

  @Test
  void elementOfAList() {
    // Wherever the stripes begin, one of these is in that of the element before it.
    for (int index = 1; index <= 2; index++) {
      int changed = index;
      var chain = new ConfinedChain(intruder, 30, 10, 20, 30, 40, 50, 60);
      var numbers = new ArrayList<>(Collections.nCopies(3, 0));
      intruder.arm(
          () -> {
            List.of(30, 40).forEach(chain::remove);
            numbers.set(changed, 99);
          });

      assertThat(element(numbers, index, chain)).isEqualTo(ABSENT);
    }
  }

  private void handOverDuringSearch(Body use) {
    intruder.arm(
        () -> {
          List.of(30, 40).forEach(list::remove);
          use.run();
        });
  }

  @Atomic
  private long growth(Cell cell) {
    long before = cell.value;
    return list.contains(40) ? cell.value - before : ABSENT;
  }

  @Atomic
  private long growth(int[] numbers) {
    long before = sum(numbers);
    return list.contains(40) ? sum(numbers) - before : ABSENT;
  }

  @Atomic
  private static int element(List<Integer> numbers, int index, ConfinedChain chain) {
    int at = 0;
    for (int number : numbers) {
      if (at++ == index) {
        return number;
      }
      if (at == index && !chain.contains(40)) {
        break;
      }
    }
    return ABSENT;
  }

  private static long sum(int[] numbers) {
    long sum = 0;
    for (int number : numbers) {
      sum += number;
    }
    return sum;
  }
}
