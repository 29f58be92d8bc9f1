package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Race;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A throw undoes what the application wrote in a callback of a concurrent structure, and leaves the
 * structure itself whole.
 */
class ConcurrentCallbacksIT {
  /** Counts each call that the JDK makes of it. */
  private record Key(int id, Cell calls) implements Comparable<Key> {
    @Override
    public boolean equals(Object other) {
      calls.value++;
      return other instanceof Key key && key.id == id;
    }

    @Override
    public int hashCode() {
      calls.value++;
      return id;
    }

    @Override
    public int compareTo(Key other) {
      calls.value++;
      return Integer.compare(id, other.id);
    }
  }

  static Stream<Named<Consumer<Cell>>> callbacks() {
    var map = new ConcurrentHashMap<>(Map.of("a", 1L));
    var sorted = new ConcurrentSkipListMap<>(map);
    var list = new CopyOnWriteArrayList<>(List.of(1L, 2L));
    var queue = new LinkedBlockingQueue<>(list);
    var keys = ConcurrentHashMap.<Key>newKeySet();
    var ordered = new ConcurrentSkipListSet<>(Set.of(new Key(0, new Cell())));
    var number = new AtomicLong();
    var references = new AtomicReferenceArray<Long>(1);
    var done = CompletableFuture.completedFuture(1L);
    return Stream.of(
        named("forEach", cell -> map.forEach((key, value) -> cell.value++)),
        named("bulk forEach", cell -> map.forEachKey(1, key -> cell.value++)),
        named("compute", cell -> map.compute("a", (key, value) -> cell.value++)),
        named("computeIfAbsent", cell -> map.computeIfAbsent("b", key -> cell.value++)),
        named("merge", cell -> sorted.merge("a", 1L, (one, other) -> cell.value++)),
        named("replaceAll", cell -> list.replaceAll(value -> cell.value++)),
        named("removeIf", cell -> queue.removeIf(value -> cell.value++ < 0)),
        named("sort", cell -> list.sort(Comparator.comparing(value -> cell.value++))),
        named("iterator", cell -> list.iterator().forEachRemaining(value -> cell.value++)),
        named("stream", cell -> queue.stream().forEach(value -> cell.value++)),
        named("hashCode", cell -> keys.add(new Key(1, cell))),
        named("compareTo", cell -> ordered.add(new Key(1, cell))),
        named("updateAndGet", cell -> number.updateAndGet(value -> cell.value++)),
        named("array update", cell -> references.updateAndGet(0, value -> cell.value++)),
        named("thenAccept", cell -> done.thenAccept(value -> cell.value++).join()));
  }

  @ParameterizedTest
  @MethodSource("callbacks")
  void writeInACallbackIsUndone(Consumer<Cell> use) throws Exception {
    var cell = new Cell();
    Object inside =
        seenBeforeRollback(
            () -> {
              use.accept(cell);
              return cell.value;
            });
    assertThat((long) inside).isPositive();
    assertThat(cell.value).isZero();
  }

  /** The later calls write only to nodes and tables that the transaction made. */
  @Test
  void everyUpdateOfASharedMapStays() throws Exception {
    var map = new ConcurrentHashMap<Integer, Integer>();
    var expected = new HashMap<Integer, Integer>();
    Consumer<Map<Integer, Integer>> updates =
        target -> {
          for (int key = 0; key < 100; key++) {
            target.put(key, 0);
            target.put(key, key);
          }
          target.keySet().removeIf(key -> key % 3 == 0);
          target.entrySet().iterator().next().setValue(-1);
        };
    updates.accept(expected);
    rollBack(() -> updates.accept(map));
    assertThat(map).isEqualTo(expected).hasSameSizeAs(expected);
  }

  /** The map is new, but an effect has come between, and that may have handed it to a thread. */
  @Test
  void undoErasesNothingThatAnotherThreadPutInANewMap() throws Exception {
    Map<String, Integer> result =
        atomically(
            () -> {
              var map = new ConcurrentHashMap<>(Map.of("a", 0));
              rollBack(
                  () -> {
                    map.put("b", 1);
                    Race.finish(Race.start(() -> map.put("c", 2)));
                    map.keySet().remove("a");
                  });
              return map;
            });
    assertThat(result).isEqualTo(Map.of("b", 1, "c", 2)).hasSize(2);
  }

  @Test
  void undoErasesNothingThatAnotherThreadAddedToANewAtomicOrVector() throws Exception {
    List<Object> result =
        atomically(
            () -> {
              var number = new AtomicLong();
              var numbers = Collections.synchronizedList(new ArrayList<Integer>());
              rollBack(
                  () -> {
                    Thread.sleep(0);
                    number.incrementAndGet();
                    numbers.add(1);
                    Race.finish(
                        Race.start(
                            () -> {
                              number.addAndGet(10);
                              numbers.add(10);
                            }));
                  });
              return List.of(number.get(), List.copyOf(numbers));
            });
    assertThat(result).containsExactly(11L, List.of(1, 10));
  }

  static Stream<Named<Supplier<Queue<Integer>>>> linkedQueues() {
    return Stream.of(
        named("queue", ConcurrentLinkedQueue::new),
        named("deque", ConcurrentLinkedDeque::new),
        named("transfer queue", LinkedTransferQueue::new));
  }

  /** What follows an effect stays, and builds on what came before it. Even a read moves links. */
  @ParameterizedTest
  @MethodSource("linkedQueues")
  void undoLeavesANewQueueAsItWasAtSomeStep(Supplier<Queue<Integer>> factory) {
    Race.run(
        1,
        (id, random) -> {
          for (int round = 0; round < 200; round++) {
            int[] steps = random.ints(7, 0, 5).toArray();
            Queue<Integer> plain = filled(factory);
            List<String> states = new ArrayList<>(List.of(plain.toString()));
            for (int step : steps) {
              take(step, plain);
              states.add(plain.toString());
            }
            Queue<Integer> undone =
                atomically(
                    () -> {
                      Queue<Integer> own = filled(factory);
                      rollBack(
                          () -> {
                            for (int step : steps) {
                              take(step, own);
                            }
                          });
                      return own;
                    });
            assertThat(undone.toString()).isIn(states);
          }
        });
  }

  private static Queue<Integer> filled(Supplier<Queue<Integer>> factory) {
    Queue<Integer> queue = factory.get();
    queue.addAll(List.of(0, 1, 2, 3, 4, 5, 6, 7));
    return queue;
  }

  private static void take(int step, Queue<Integer> queue) throws InterruptedException {
    switch (step) {
      case 0 -> Thread.sleep(0);
      case 1 -> queue.poll();
      case 2 -> queue.add(queue.size());
      case 3 -> queue.peek();
      default -> {
        for (Iterator<Integer> elements = queue.iterator(); elements.hasNext(); ) {
          if (elements.next() % 3 == 0) {
            elements.remove();
          }
        }
      }
    }
  }
}
