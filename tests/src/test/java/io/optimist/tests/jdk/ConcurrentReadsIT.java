package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.optimist.stm.Stm;
import io.optimist.stm.Untracked;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Race;
import io.optimist.tests.harness.Tracking;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Hashtable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Stack;
import java.util.Vector;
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
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicStampedReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Reading what other threads share through {@code java.util.concurrent} is no effect. */
@SuppressWarnings("JdkObsolete") // Old classes are under test too.
class ConcurrentReadsIT {
  private static final AtomicIntegerFieldUpdater<Gauge> UPDATER =
      AtomicIntegerFieldUpdater.newUpdater(Gauge.class, "level");

  static final class Gauge {
    volatile int level = 4;
    int plain;
  }

  /** On JDK 21, a bulk operation turns to the common pool if its thread has ever used that. */
  @BeforeAll
  static void useTheCommonPool() {
    ForkJoinPool.commonPool().submit(() -> {}).join();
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
            new PriorityBlockingQueue<>(),
            new Vector<>(),
            new Stack<>())
        .map(
            collection -> {
              collection.addAll(List.of(1, 2, 3, 4));
              collection.remove((Object) 1);
              return collection;
            });
  }

  @NeverIrrevocable
  @ParameterizedTest
  @MethodSource("collections")
  void collectionIsRead(Collection<Integer> shared) throws Exception {
    assertThat(atomically(() -> sum(shared) + " of " + shared.size())).isEqualTo("9 of 3");
  }

  /** Each read finds an end of the deque, or a link of the queue, that it would like to move. */
  @NeverIrrevocable
  @Test
  void linkedQueuesAreReadWhereTheyNeedTidying() throws Exception {
    var deque = new ConcurrentLinkedDeque<>(List.of(2));
    deque.addFirst(1);
    deque.addLast(3);
    var queue = new ConcurrentLinkedQueue<>(List.of(1, 2, 3, 4));
    Iterator<Integer> elements = queue.iterator();
    elements.next();
    elements.next();
    elements.remove();
    assertThat(atomically(() -> List.of(deque.getFirst(), deque.getLast(), sum(queue))))
        .containsExactly(1, 3, 8);
  }

  static Stream<Collection<Integer>> queues() {
    List<Integer> numbers = List.of(2, 3, 4);
    return Stream.of(
        new ArrayBlockingQueue<>(9, false, numbers),
        new LinkedBlockingQueue<>(numbers),
        new LinkedBlockingDeque<>(numbers),
        new PriorityBlockingQueue<>(numbers));
  }

  @NeverIrrevocable
  @ParameterizedTest
  @MethodSource("queues")
  void blockingQueueIsSearchedAndVisited(Collection<Integer> shared) throws Exception {
    Callable<Object> reads =
        () -> {
          List<Object> seen =
              new ArrayList<>(
                  List.of(shared.contains(3), shared.contains(9), shared.contains(null)));
          shared.forEach(seen::add);
          shared.stream().forEach(seen::add);
          seen.add(shared.stream().findFirst());
          seen.addAll(Arrays.asList(shared.toArray(new Integer[] {0, 0, 0, 0, 0})));
          return seen;
        };
    assertThat(atomically(reads)).isEqualTo(reads.call());
  }

  @ParameterizedTest
  @MethodSource("queues")
  void retryWaitsForATransactionThatAddsToAQueue(Collection<Integer> shared) throws Exception {
    var looked = new CountDownLatch(2);
    Race.run(
        2,
        (id, random) -> {
          if (id == 0) {
            Race.meet(looked);
            commit(() -> shared.add(5));
          } else {
            commit(
                () -> {
                  if (shared.size() < 4) {
                    signal(looked);
                    Stm.retry();
                  }
                });
          }
        });
  }

  @Untracked
  private static void signal(CountDownLatch latch) {
    latch.countDown();
  }

  /** All collide, and each comparison reads a field that transactions write. */
  private record Colliding(int id, Cell read) implements Comparable<Colliding> {
    @Override
    public boolean equals(Object other) {
      return other instanceof Colliding key && key.id == id && read.value >= 0;
    }

    @Override
    public int hashCode() {
      return 1;
    }

    @Override
    public int compareTo(Colliding other) {
      return read.value >= 0 ? Integer.compare(id, other.id) : 0;
    }
  }

  static Stream<Map<Colliding, Integer>> maps() {
    return Stream.of(new ConcurrentHashMap<>(128), new Hashtable<>());
  }

  @ParameterizedTest
  @MethodSource("maps")
  void collidingKeysAreFoundWithNoEffect(Map<Colliding, Integer> map) throws Exception {
    var cell = new Cell();
    IntStream.range(0, 20).forEach(id -> map.put(new Colliding(id, cell), id));
    Callable<Object> reads =
        () ->
            List.of(
                map.get(new Colliding(13, cell)),
                map.containsKey(new Colliding(20, cell)),
                map.getOrDefault(new Colliding(-1, cell), 7),
                map.size());
    Counts counts =
        Counts.during(() -> assertThat(atomically(reads)).isEqualTo(List.of(13, false, 7, 20)));
    assertThat(counts.irrevocable()).isZero();
  }

  /** A removal from a tree would wait forever for a reader that had not let go of it. */
  @Optimistic
  @NeverIrrevocable
  @ParameterizedTest
  @MethodSource("maps")
  void conflictInALookUpLeavesTheMapUnlocked(Map<Colliding, Integer> map) throws Exception {
    var cell = new Cell();
    IntStream.range(0, 20).forEach(id -> map.put(new Colliding(id, cell), id));
    var intruder = new Intruder().arm(() -> commit(() -> cell.value++));
    Callable<Long> lookUp =
        () -> {
          long seen = cell.value;
          intruder.strike();
          return seen + map.get(new Colliding(13, cell));
        };
    assertThat(atomically(lookUp)).isEqualTo(14);
    Race.finish(
        Race.start(
            () -> IntStream.range(0, 20).forEach(id -> map.remove(new Colliding(id, cell)))));
    assertThat(map).isEmpty();
  }

  @Optimistic
  @Test
  void readOfAHashtableConflictsWithAWriteThroughAnEntry() throws Exception {
    var table = new Hashtable<>(Map.of("a", 0L));
    Map.Entry<String, Long> entry = table.entrySet().iterator().next();
    Tracking.assertReadIsTracked(() -> table.get("a"), () -> entry.setValue(1L));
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
    var vector = new Vector<>(List.of(1, 3));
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
        named("Vector", () -> vector.contains(1) ? vector.get(1) + vector.indexOf(3) : 0),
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
    assertThat(atomically(read)).isEqualTo(4);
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
