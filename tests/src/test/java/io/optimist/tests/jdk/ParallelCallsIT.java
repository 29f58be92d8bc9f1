package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.atomically;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Change;
import io.optimist.tests.harness.NeverIrrevocable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Spliterator;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the JDK would spread over threads runs on the calling one, and is undone. */
class ParallelCallsIT {
  /** More than the JDK ever sorts without forking. */
  private static int[] many() {
    return new SplittableRandom(1).ints(9_000, 0, 1_000).toArray();
  }

  @NeverIrrevocable
  @Test
  void sortIsUndone() throws Exception {
    new Change<>("ints", ParallelCallsIT::many, Arrays::parallelSort).assertUndoneThenCommitted();
    new Change<>(
            "objects",
            () -> IntStream.of(many()).boxed().toArray(Integer[]::new),
            Arrays::parallelSort)
        .assertUndoneThenCommitted();
  }

  @NeverIrrevocable
  @Test
  void prefixIsUndone() throws Exception {
    new Change<>("sums", ParallelCallsIT::many, it -> Arrays.parallelPrefix(it, Integer::sum))
        .assertUndoneThenCommitted();
  }

  @Test
  void setAllIsUndone() throws Exception {
    new Change<>("indices", ParallelCallsIT::many, it -> Arrays.parallelSetAll(it, i -> i))
        .assertUndoneThenCommitted();
  }

  @NeverIrrevocable
  @Test
  void concatenationStaysParallel() throws Exception {
    assertThat(atomically(() -> Stream.concat(Stream.of(1).parallel(), Stream.of(2)).isParallel()))
        .isTrue();
    assertThat(atomically(() -> IntStream.concat(IntStream.of(1), IntStream.of(2)).isParallel()))
        .isFalse();
  }

  @Test
  void spliteratorSplitsAsOutside() throws Exception {
    Callable<List<List<Integer>>> halves =
        () -> halves(IntStream.range(0, 8).parallel().map(i -> i * i).boxed().spliterator());
    assertThat(atomically(halves)).isEqualTo(halves.call()).doesNotContain(List.of());
  }

  @Test
  void sortedSpliteratorIsNotSortedInParts() throws Exception {
    Supplier<Spliterator<Integer>> sorted =
        () -> Stream.of(4, 3, 2, 1).parallel().sorted().spliterator();
    Spliterator<Integer> madeOutside = sorted.get();
    assertThat(atomically(() -> halves(madeOutside)).stream().flatMap(List::stream))
        .containsExactly(1, 2, 3, 4);
    assertThat(atomically(() -> halves(sorted.get())).stream().flatMap(List::stream))
        .containsExactly(1, 2, 3, 4);
  }

  private static List<List<Integer>> halves(Spliterator<Integer> whole) {
    List<List<Integer>> halves = List.of(new ArrayList<>(), new ArrayList<>());
    Spliterator<Integer> first = whole.trySplit();
    if (first != null) {
      first.forEachRemaining(halves.get(0)::add);
    }
    whole.forEachRemaining(halves.get(1)::add);
    return halves;
  }

  @Test
  void usersSeeTheRealParallelism() throws Exception {
    assertThat(atomically(ForkJoinPool::getCommonPoolParallelism))
        .isEqualTo(ForkJoinPool.getCommonPoolParallelism());
  }
}
