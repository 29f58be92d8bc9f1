package io.optimist.tests.fast;

import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.optimist.stm.Atomic;
import io.optimist.stm.Untracked;
import io.optimist.stm.internal.runtime.admission.SequenceLock;
import io.optimist.stm.internal.runtime.fast.FastCounts;
import io.optimist.tests.blocking.Sleeper;
import io.optimist.tests.blocking.Waits;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.FastPhaseOnly;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Race;
import java.util.Arrays;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What other threads are owed by a transaction of the fast engine. */
@FastPhaseOnly
class FastPhaseIT {
  private final Cell left = new Cell();
  private final Cell right = new Cell();

  @Untracked private static volatile boolean sawHalf;

  static Stream<Arguments> changes() {
    return Stream.of(
        change("a field", shop -> shop.stock != 0, shop -> shop.stock++),
        change("an element", shop -> shop.bytes[39] != 0, shop -> shop.bytes[39]++),
        change(
            "the end of a range",
            shop -> shop.letters[25] != 'z',
            shop -> System.arraycopy(shop.letters, 0, shop.letters, 1, 25)),
        change("a map", shop -> shop.hash.containsKey("k"), shop -> shop.hash.put("k", 1)),
        change("a size", shop -> shop.list.size() < 30, shop -> shop.list.remove(29)));
  }

  private static Arguments change(String name, Predicate<Shop> awaited, Consumer<Shop> change) {
    return Arguments.of(named(name, awaited), change);
  }

  @ParameterizedTest
  @MethodSource("changes")
  void fastCommitWakesASleeper(Predicate<Shop> awaited, Consumer<Shop> change) throws Exception {
    var shop = new Shop();
    Sleeper<?> sleeper = Sleeper.inBlock(() -> Waits.until(() -> awaited.test(shop)));
    awaitFastPhase();

    long before = FastCounts.commits();
    commit(() -> change.accept(shop));
    assertThat(FastCounts.commits()).isGreaterThan(before);
    sleeper.result();
  }

  @Test
  @Optimistic
  void holderThatSpinsForAnotherTransactionMakesWay() throws Exception {
    awaitFastPhase();
    var mine = new Cell();
    Future<?> spinner =
        Race.start(
            () ->
                commit(
                    () -> {
                      mine.value++;
                      for (int spins = 0; left.value == 0; spins++) {
                        Thread.onSpinWait();
                      }
                    }));
    Sleeper.await(
        "it holds the lock", () -> mine.value == 1 && SequenceLock.isHeld(SequenceLock.read()));
    Race.finish(Race.start(() -> Waits.set(left, 1)));
    Race.finish(spinner);
    assertThat(mine.value).isOne();
  }

  @Test
  void threadGetsItsTurnsAmongHoldersThatNeverPause() {
    var done = new AtomicBoolean();
    long[] work = new long[20_000];
    Race.run(
        Race.THREADS,
        (id, random) -> {
          while (id > 0 && !done.get()) {
            commit(() -> Arrays.fill(work, ++right.value));
          }
          for (int i = 0; id == 0 && i < 20; i++) {
            commit(() -> left.value++);
            Race.pause();
          }
          done.set(true);
        });
    assertThat(left.value).isEqualTo(20);
    assertThat(work).containsOnly(right.value);
  }

  /** Each reader would hang, fail or tell if it acted on the half of a write. */
  @Test
  @Optimistic
  void readerNeverActsOnWhatItGlimpses() throws Exception {
    awaitFastPhase();
    var done = new AtomicBoolean();
    Race.run(
        2,
        (id, random) -> {
          while (id == 1 && !done.get()) {
            moveBoth();
          }
          for (int i = 0; id == 0 && i < 60_000; i++) {
            assertThat(actOnGap(i % 10)).isZero();
          }
          done.set(true);
        });
    assertThat(sawHalf).isFalse();
    assertThat(left.value).isEqualTo(right.value).isPositive();
  }

  @Atomic
  private void moveBoth() {
    left.value++;
    Thread.onSpinWait();
    right.value++;
  }

  @Atomic
  private long actOnGap(int how) {
    long first = right.value;
    Thread.onSpinWait();
    long gap = left.value - first;
    if (gap == 0) {
      return 0;
    }
    switch (how) {
      case 0 -> {
        while (gap != 0) {
          gap |= 1;
        }
      }
      case 1 -> {
        for (int i = 0; i <= Integer.MAX_VALUE - gap * 0; i++) {
          gap += left.value & 0;
        }
      }
      case 2 -> sawHalf = true;
      case 3 -> gap = new long[Integer.MAX_VALUE - 8].length;
      case 4 -> gap = Witness.LOADED;
      case 5 -> throw new AssertionError("It saw a gap of " + gap);
      case 6 -> {
        for (int i = 0; i < 1 << 28; i++) {
          for (int j = 0; j < 1 << 20; j++) {
            gap = gap * 31 + j;
          }
        }
      }
      case 7 -> {
        String text = "x";
        for (int i = 0; i < 64; i++) {
          text += text;
        }
      }
      case 8 -> gap = branch(200);
      default -> {}
    }
    return gap;
  }

  private static long branch(int depth) {
    return depth == 0 ? 1 : descend(depth) + descend(depth);
  }

  private static long descend(int depth) {
    return branch(depth - 1);
  }

  private static void awaitFastPhase() throws Exception {
    Sleeper.await(
        "the fast phase begins",
        () -> {
          commit(() -> {});
          return SequenceLock.isFree(SequenceLock.read());
        });
  }

  private static final class Witness {
    static final long LOADED = fail();

    private static long fail() {
      sawHalf = true;
      return 1;
    }
  }
}
