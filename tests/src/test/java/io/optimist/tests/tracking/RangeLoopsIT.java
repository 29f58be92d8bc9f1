package io.optimist.tests.tracking;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.optimist.stm.Untracked;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Race;
import io.optimist.tests.harness.Tracking;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Loops and copies whose barriers cover a range at once behave as those that go element by element.
 */
@NeverIrrevocable
class RangeLoopsIT {
  private static final class Tables {
    int[] ints;
    int[] others;
    byte[] bytes;
    boolean[] flags;
    double[][] grid;
    Object[] things;
    int from;
    int to;
    int shift;

    Tables(long seed) {
      var random = new SplittableRandom(seed);
      int length = random.nextInt(8, 60);
      ints = random.ints(length, -50, 50).toArray();
      others =
          switch (random.nextInt(8)) {
            case 0 -> null;
            case 1, 2 -> ints;
            default -> random.ints(length + 2, -50, 50).toArray();
          };
      bytes = new byte[length];
      random.nextBytes(bytes);
      flags = new boolean[length];
      grid =
          new double[][] {random.doubles(length).toArray(), random.doubles(length).toArray(), null};
      things = IntStream.range(0, length).boxed().toArray();
      from = random.nextInt(-1, 6);
      to = length + random.nextInt(-9, 2);
      shift = random.nextInt(-1, 3);
    }

    @Override
    public String toString() {
      return Arrays.deepToString(new Object[] {ints, others, bytes, flags, grid, things});
    }
  }

  static Stream<Named<Function<Tables, Object>>> loops() {
    return Stream.of(
        named(
            "a sum",
            t -> {
              long sum = 0;
              for (int value : t.ints) {
                sum = sum * 31 + value;
              }
              return sum;
            }),
        named(
            "a handler inside",
            t -> {
              int failures = 0;
              for (int i = t.from; i < t.to; i++) {
                try {
                  t.ints[i] += t.others[i];
                } catch (RuntimeException e) {
                  failures++;
                }
              }
              return failures;
            }),
        named(
            "a handler around",
            t -> {
              int i = t.from;
              try {
                while (i < t.to) {
                  t.ints[i] += t.others[i];
                  i++;
                }
              } catch (RuntimeException e) {
                return -i;
              }
              return i;
            }),
        named(
            "a write in the condition",
            t -> {
              int turns = 0;
              for (int i = t.from; i < (t.ints[i] = t.to); i++) {
                turns++;
              }
              return turns;
            }),
        named(
            "a shifted update",
            t -> {
              for (int i = t.from; i < t.to; i++) {
                t.ints[i] += t.others[i + t.shift] / 3;
              }
              return 0;
            }),
        named(
            "a fixed element",
            t -> {
              for (int i = t.from; i < t.to; i++) {
                t.ints[i] = t.ints[9 + t.shift] + 1;
              }
              return 0;
            }),
        named(
            "rows",
            t -> {
              double sum = 0;
              for (int i = t.from; i < t.to; i++) {
                sum += t.grid[t.shift][i] *= t.grid[0][i];
              }
              return sum;
            }),
        named(
            "a maximum",
            t -> {
              int most = -99;
              for (int i = 0; i < t.ints.length; i++) {
                if (t.ints[i] > most) {
                  most = t.others[i];
                }
              }
              return most;
            }),
        named(
            "some writes",
            t -> {
              for (int i = 0; i < t.to; i++) {
                if (t.ints[i] > 0) {
                  t.ints[i] = 0;
                }
              }
              return 0;
            }),
        named(
            "bytes and flags",
            t -> {
              for (int i = t.from; i < t.to; i++) {
                t.flags[i] = t.bytes[i]++ > 0;
              }
              return 0;
            }),
        named(
            "the counter afterwards",
            t -> {
              int i = t.from;
              for (; i < t.to; i++) {
                t.ints[i] = i;
              }
              return i;
            }),
        named(
            "an index from an element",
            t -> {
              for (int i = 0; i < t.to; i++) {
                t.ints[t.bytes[i] & 7]++;
              }
              return 0;
            }),
        named(
            "a fill",
            t -> {
              Arrays.fill(t.bytes, t.from, t.to, (byte) 7);
              return 0;
            }),
        named(
            "a copy",
            t -> {
              System.arraycopy(t.ints, t.from, t.others, t.shift, t.to - 3);
              return 0;
            }),
        named(
            "a copy of references",
            t -> {
              System.arraycopy(t.things, t.from, t.things, t.shift, t.to - 3);
              return 0;
            }));
  }

  @ParameterizedTest
  @MethodSource("loops")
  void givesTheSameAnswerAndIsUndone(Function<Tables, Object> loop) throws Exception {
    for (long seed = 0; seed < 60; seed++) {
      var plain = new Tables(seed);
      var tracked = new Tables(seed);
      rollBack(() -> outcome(loop, tracked));
      assertThat(tracked).as("seed %d, undone", seed).hasToString(plain.toString());
      assertThat(atomically(() -> outcome(loop, tracked)))
          .as("seed %d", seed)
          .isEqualTo(outcome(loop, plain));
      assertThat(tracked).as("seed %d", seed).hasToString(plain.toString());
    }
  }

  @Optimistic
  @ParameterizedTest
  @ValueSource(ints = {0, 3, 4, 20, 39})
  void eachElementOfARangeIsTracked(int changed) throws Exception {
    int[] numbers = new int[40];
    Tracking.assertReadIsTracked(() -> sum(numbers), () -> numbers[changed]++);
  }

  @Test
  void noAttemptGetsPastHalfOfAnotherRange() {
    int[] numbers = new int[300];
    int[] spare = new int[300];
    var torn = new AtomicBoolean();
    Race.repeat(
        1_500,
        (id, random) ->
            commit(
                () -> {
                  if (id == 0) {
                    for (int i = 0; i < numbers.length; i++) {
                      numbers[i]++;
                    }
                  } else if (id == 1) {
                    System.arraycopy(numbers, 0, spare, 0, numbers.length);
                  }
                  if (sum(id == 1 ? spare : numbers) % numbers.length != 0) {
                    tell(torn);
                  }
                }));
    assertThat(torn).isFalse();
    assertThat(numbers).containsOnly(1_500);
  }

  @Untracked
  private static void tell(AtomicBoolean flag) {
    flag.set(true);
  }

  private static long sum(int[] numbers) {
    long sum = 0;
    for (int number : numbers) {
      sum += number;
    }
    return sum;
  }

  private static Object outcome(Function<Tables, Object> loop, Tables tables) {
    try {
      return loop.apply(tables);
    } catch (RuntimeException e) {
      return e.getClass();
    }
  }
}
