package io.optimist.tests.fast;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import io.optimist.stm.Stm;
import io.optimist.stm.internal.runtime.fast.FastCounts;
import io.optimist.tests.harness.Body;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.FastPhaseOnly;
import io.optimist.tests.harness.NeverIrrevocable;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Ordinary code commits in the fast engine as it would run outside, and is undone there without a
 * trace.
 */
@FastPhaseOnly
@NeverIrrevocable
class LightTwinsIT {
  private static final Pattern NUMBER = Pattern.compile("(\\d+)");

  private record Point(int x, double y) {}

  static Stream<Named<Function<Shop, Object>>> operations() {
    return Stream.of(
        named(
            "fields",
            shop -> {
              shop.open = !shop.open;
              shop.shelf--;
              shop.aisle++;
              shop.floor--;
              shop.weight += 0.5f;
              shop.rate -= 0.25;
              shop.name += ++shop.stock;
              return shop.cents += 1L << 40;
            }),
        named(
            "elements",
            shop -> {
              shop.flags[1] = !shop.flags[1];
              shop.bytes[2]--;
              shop.letters[0]++;
              shop.reals[1] *= 3;
              shop.things[4] = shop.things[4] + "x";
              return shop.grid[1][2]++;
            }),
        named(
            "a short copy",
            shop -> {
              System.arraycopy(shop.letters, 0, shop.letters, 1, 3);
              return 0;
            }),
        named(
            "a long copy",
            shop -> {
              System.arraycopy(shop.letters, 0, shop.letters, 1, 20);
              return shop.letters.clone()[5];
            }),
        named(
            "sweeps over an array",
            shop -> {
              for (int sweep = 0; sweep < 5_000; sweep++) {
                for (int i = 0; i < shop.bytes.length; i++) {
                  shop.bytes[i] ^= (byte) (i * sweep);
                }
              }
              return shop.bytes[7]++;
            }),
        named(
            "a sort",
            shop -> {
              shop.list.sort(Comparator.reverseOrder());
              return shop.list.remove(1);
            }),
        named(
            "a hash map that grows",
            shop -> {
              for (int i = 0; i < 100; i++) {
                shop.hash.merge("k" + i % 70, i, Integer::sum);
              }
              return shop.hash.keySet().removeIf(key -> key.endsWith("3"));
            }),
        named(
            "a tree",
            shop -> {
              for (int i = 1; i < 50; i++) {
                shop.tree.merge(i * 7 % 31, 1, Integer::sum);
              }
              return shop.tree.headMap(9).size() + shop.tree.pollFirstEntry().getKey();
            }),
        named(
            "an order of access",
            shop -> {
              shop.recent.put(1, shop.recent.size());
              shop.recent.put(2, 0);
              return shop.recent.get(1) + shop.recent.values().iterator().next();
            }),
        named(
            "enums",
            shop ->
                shop.days.merge(
                    DayOfWeek.valueOf("FRIDAY"), DayOfWeek.values().length, Integer::sum)),
        named("a heap", shop -> shop.heap.addAll(shop.list) ? shop.heap.poll() : -1),
        named(
            "text",
            shop ->
                shop.log
                    .append(shop.stock)
                    .append("\u00e9\u4e16")
                    .append(123_456L)
                    .reverse()
                    .toString()),
        named(
            "a regular expression",
            shop -> shop.name = NUMBER.matcher(shop.name + 12).replaceAll("<$1>")),
        named(
            "a buffer",
            shop -> shop.buffer.putInt(shop.buffer.getInt(0) + 7).putLong(-2).getShort(2)),
        named(
            "a stream",
            shop ->
                shop.list.stream()
                    .filter(n -> n % 3 == 0)
                    .sorted()
                    .map(String::valueOf)
                    .collect(Collectors.joining())),
        named(
            "values",
            shop -> shop.price = shop.price.add(BigDecimal.valueOf(new Point(1, 2).hashCode()))),
        named("a concurrent read", shop -> shop.stock += shop.concurrent.get("k")),
        named("a clock", shop -> System.nanoTime() != 0),
        named("inner transactions", shop -> Stm.atomic(() -> ++shop.stock) + shop.stock++));
  }

  @ParameterizedTest
  @MethodSource("operations")
  void commitsInTheFastEngine(Function<Shop, Object> operation) throws Exception {
    var plain = new Shop();
    var shop = new Shop();
    assertThat(atomically(() -> operation.apply(shop))).isEqualTo(operation.apply(plain));

    long before = FastCounts.commits();
    Object answer = atomically(() -> operation.apply(shop));
    assertThat(FastCounts.commits() - before).as("commits of the fast engine").isOne();
    assertThat(answer).isEqualTo(operation.apply(plain));
    assertThat(shop).hasToString(plain.toString());
  }

  @ParameterizedTest
  @MethodSource("operations")
  void happensOnceIfTheTrackedEngineTakesOver(Function<Shop, Object> operation) throws Exception {
    var plain = new Shop();
    var shop = new Shop();
    for (int round = 0; round < 2; round++) {
      assertThat(atomically(() -> List.of(operation.apply(shop), Stm.inTransaction())))
          .isEqualTo(List.of(operation.apply(plain), true));
      assertThat(shop).hasToString(plain.toString());
    }
  }

  @Test
  void staticFieldIsUndone() throws Exception {
    long before = Shop.visits;
    rollBack(() -> Shop.visits++);
    commit(() -> Shop.visits += 2);
    assertThat(Shop.visits).isEqualTo(before + 2);
  }

  @Test
  void logThatDropsItsDuplicatesStillUndoesAll() throws Exception {
    int[] cells = new int[90_000];
    Body sweeps =
        () -> IntStream.range(0, 4 * cells.length).forEach(i -> cells[i % cells.length]++);
    commit(sweeps);
    rollBack(sweeps);
    assertThat(IntStream.of(cells).distinct()).containsExactly(4);
  }

  @Test
  void exceptionKeepsWhatWasMadeForIt() {
    var shop = new Shop();
    assertThatThrownBy(
            () ->
                commit(
                    () -> {
                      shop.stock++;
                      throw new Refused(new ArrayList<>(List.of(shop.stock)));
                    }))
        .isInstanceOfSatisfying(
            Refused.class, refused -> assertThat(refused.reasons).containsExactly(1, 2));
    assertThat(shop.stock).isZero();
  }

  @Test
  void drawThatEndsAnAttemptIsNotReplaced() throws Exception {
    for (Callable<Double> draw :
        List.<Callable<Double>>of(Math::random, () -> ThreadLocalRandom.current().nextDouble())) {
      var shop = new Shop();
      for (int i = 0; i < 2_000; i++) {
        commit(() -> shop.stock += draw.call() < 0.5 && Stm.inTransaction() ? 1 : 0);
      }
      // These generators take no seed. A second draw would give about 500, and this is 11
      // deviations wide.
      assertThat(shop.stock).isBetween(750, 1_250);
    }
  }

  @Test
  void whatTheJdkKeepsOutlivesAnUndo() throws Exception {
    var shop = new Shop();
    Charset charset = StandardCharsets.UTF_16LE;
    rollBack(() -> charset.aliases());
    Object interned =
        seenBeforeRollback(
            () -> String.join("-", shop.name, "kept").replace('-', '\u4e16').intern());
    assertThat(charset.aliases()).contains("UTF_16LE");
    assertThat(interned).isEqualTo("shop\u4e16kept");
  }

  @Test
  void lambdaIsOneObjectInBothEngines() throws Exception {
    assertThat(atomically(LightTwinsIT::listener))
        .isSameAs(atomically(() -> Stm.inTransaction() ? listener() : null));
  }

  @Test
  void eachTransactionIsCountedOnce() throws Exception {
    var shop = new Shop();
    Counts counts =
        Counts.during(
            () -> {
              for (int i = 0; i < 10; i++) {
                commit(() -> shop.stock++);
                atomically(() -> shop.stock);
                commit(() -> Stm.afterCommit(() -> {}));
                rollBack(() -> shop.stock++);
              }
            });
    assertThat(counts).isEqualTo(new Counts(30, 0, 0, 0));
  }

  @SuppressWarnings("UnnecessaryLambda") // Its identity is the point.
  private static Runnable listener() {
    return () -> {};
  }

  private static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1;

    final transient List<Integer> reasons;

    Refused(List<Integer> reasons) {
      this.reasons = reasons;
      reasons.add(2);
    }
  }
}
