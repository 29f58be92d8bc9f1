package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Race;
import io.optimist.tests.harness.Tracking;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicStampedReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Reading what other threads share through {@code java.util.concurrent} is no effect. */
class ConcurrentReadsIT {
  private static final AtomicIntegerFieldUpdater<Gauge> UPDATER =
      AtomicIntegerFieldUpdater.newUpdater(Gauge.class, "level");

  static final class Gauge {
    volatile int level = 4;
    int plain;
  }

  /** Each has lost its first element, which leaves the linked ones something to tidy. */
  static Stream<Collection<Integer>> collections() {
    return Stream.<Collection<Integer>>of(
            ConcurrentHashMap.newKeySet(),
            new ConcurrentSkipListSet<>(),
            new CopyOnWriteArrayList<>(),
            new CopyOnWriteArraySet<>(),
            new ConcurrentLinkedQueue<>(),
            new ConcurrentLinkedDeque<>(),
            new LinkedTransferQueue<>(),
            new LinkedBlockingQueue<>(),
            new LinkedBlockingDeque<>(),
            new PriorityBlockingQueue<>())
        .map(
            collection -> {
              collection.addAll(List.of(1, 2, 3, 4));
              collection.remove(1);
              return collection;
            });
  }

  @NeverIrrevocable
  @ParameterizedTest
  @MethodSource("collections")
  void collectionIsRead(Collection<Integer> shared) throws Exception {
    assertThat(atomically(() -> sum(shared) + " of " + shared.size())).isEqualTo("9 of 3");
  }

  static Stream<Named<Callable<Object>>> reads() throws Exception {
    var map = new ConcurrentHashMap<>(Map.of("a", 1, "b", 3));
    var sorted = new ConcurrentSkipListMap<>(map);
    var defaults = new Properties();
    defaults.setProperty("size", "4");
    var properties = new Properties(defaults);
    var adder = new LongAdder();
    adder.add(4);
    var number = new AtomicLong(4);
    var numbers = new AtomicIntegerArray(new int[] {0, 4});
    var stamped = new AtomicStampedReference<>("a", 4);
    var queue = new ArrayBlockingQueue<>(9, false, List.of(4, 5));
    var latch = new CountDownLatch(4);
    var done = CompletableFuture.completedFuture(3);
    var gauge = new Gauge();
    VarHandle level = MethodHandles.lookup().findVarHandle(Gauge.class, "level", int.class);
    return Stream.of(
        named("get", () -> map.get("a") + map.getOrDefault("z", 3)),
        named("computeIfAbsent", () -> map.computeIfAbsent("b", key -> 0) + 1),
        named("stream", () -> map.values().stream().mapToInt(Integer::intValue).sum()),
        named("bulk", () -> map.reduceValues(1, Integer::sum)),
        named("skip list", () -> sorted.firstEntry().getValue() + sorted.get("b")),
        named("Properties", () -> Integer.valueOf(properties.getProperty("size"))),
        named("LongAdder", adder::intValue),
        named("AtomicLong", number::intValue),
        named("AtomicIntegerArray", () -> numbers.get(1)),
        named("AtomicStampedReference", stamped::getStamp),
        named("peek", queue::peek),
        named("latch", () -> (int) latch.getCount()),
        named("future", () -> done.thenApply(value -> value + 1).join()),
        named("field updater", () -> UPDATER.get(gauge)),
        named("VarHandle", () -> (int) level.getAcquire(gauge)),
        named(
            "fence",
            () -> {
              VarHandle.fullFence();
              return 4;
            }));
  }

  @NeverIrrevocable
  @ParameterizedTest
  @MethodSource("reads")
  void readGivesFour(Callable<Object> read) throws Exception {
    // On JDK 21 a bulk operation helps the common pool if its thread has ever used that.
    Race.finish(Race.start(() -> assertThat(atomically(read)).isEqualTo(4)));
  }

  @Optimistic
  @NeverIrrevocable
  @Test
  void readThroughAHandleConflictsWithAPlainWrite() throws Exception {
    var gauge = new Gauge();
    VarHandle plain = MethodHandles.lookup().findVarHandle(Gauge.class, "plain", int.class);
    Tracking.assertReadIsTracked(() -> (int) plain.getVolatile(gauge), () -> gauge.plain++);

    long[] cells = new long[9];
    VarHandle element = MethodHandles.arrayElementVarHandle(long[].class);
    Tracking.assertReadIsTracked(() -> (long) element.getOpaque(cells, 8), () -> cells[8]++);
  }

  /** Both have seen the key absent before either puts it. */
  @Optimistic
  @Test
  void onlyOneOfTwoOverlappingChecksActs() {
    var owners = new ConcurrentHashMap<String, Integer>();
    var bothChecked = new CountDownLatch(2);
    var winners = new ConcurrentLinkedQueue<Integer>();
    Race.run(
        2,
        (id, random) ->
            commit(
                () -> {
                  boolean absent = !owners.containsKey("seat");
                  Race.meet(bothChecked);
                  if (absent) {
                    owners.put("seat", id);
                    winners.add(id);
                  }
                }));
    assertThat(winners).containsExactly(owners.get("seat"));
  }

  @Test
  void readThenWriteLosesNoUpdate() {
    var counts = new ConcurrentHashMap<>(Map.of("hits", 0));
    var total = new AtomicLong();
    Race.repeat(
        200,
        (id, random) ->
            commit(
                () -> {
                  int hits = counts.get("hits");
                  long before = total.get();
                  if (before != hits) {
                    throw new AssertionError(hits + " hits, but a total of " + before);
                  }
                  counts.put("hits", hits + 1);
                  total.set(before + 1);
                }));
    assertThat(counts).containsEntry("hits", 200 * Race.THREADS);
  }

  @NeverIrrevocable
  @Test
  void logCallsBelowTheLevelAreNoEffect() throws Exception {
    System.Logger system = System.getLogger("quiet");
    var plain = java.util.logging.Logger.getLogger("quiet");
    assertThat(
            atomically(
                () -> {
                  system.log(System.Logger.Level.DEBUG, "paid {0}", 5);
                  system.log(System.Logger.Level.TRACE, () -> "paid");
                  plain.entering("Till", "pay");
                  return system.isLoggable(System.Logger.Level.DEBUG);
                }))
        .isFalse();
  }

  private static int sum(Collection<Integer> numbers) {
    int sum = 0;
    for (int number : numbers) {
      sum += number;
    }
    return sum;
  }
}
