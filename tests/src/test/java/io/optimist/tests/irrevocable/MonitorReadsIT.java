package io.optimist.tests.irrevocable;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.stm.Untracked;
import io.optimist.tests.harness.Body;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Race;
import io.optimist.tests.harness.Tracking;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Vector;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A transaction that only reads under a shared monitor runs beside others. */
@Optimistic
@SuppressWarnings("JdkObsolete") // Old classes have monitors.
class MonitorReadsIT {
  private final Object monitor = new Object();
  private final Cell cell = new Cell();
  private final Cell other = new Cell();

  static Stream<Named<Callable<Integer>>> reads() {
    Map<String, Integer> map = Collections.synchronizedMap(new HashMap<>(Map.of("a", 4)));
    List<Integer> list = Collections.synchronizedList(new ArrayList<>(List.of(1, 3)));
    var table = new Hashtable<>(Map.of("a", 1, "b", 3));
    var vector = new Vector<>(List.of(1, 3));
    var text = new StringBuffer("four");
    var queue = new ArrayBlockingQueue<>(9, false, List.of(1, 3));
    return Stream.of(
        named("a wrapped map", () -> map.get("a")),
        named(
            "a wrapped list",
            () -> {
              synchronized (list) {
                return sum(list.iterator()) * list.get(0);
              }
            }),
        named("an enumeration", () -> sum(table.elements().asIterator())),
        named("Vector", () -> vector.toString().length() - 2),
        named("StringBuffer", text::length),
        named("ArrayBlockingQueue", () -> sum(queue.iterator())));
  }

  @NeverIrrevocable
  @ParameterizedTest
  @MethodSource("reads")
  void anotherTransactionCommitsMeanwhile(Callable<Integer> read) throws Exception {
    var intruder = new Intruder().arm(() -> commit(() -> other.value += read.call()));
    commit(
        () -> {
          cell.value++;
          cell.value += read.call();
          intruder.strike();
        });
    assertThat(List.of(cell.value, other.value)).containsExactly(5L, 4L);
  }

  @NeverIrrevocable
  @Test
  void readUnderAMonitorIsTracked() throws Exception {
    Tracking.assertReadIsTracked(
        () -> {
          synchronized (monitor) {
            return cell.value;
          }
        },
        () -> cell.value++);
  }

  @Test
  void readThatReordersAMapIsAnEffect() throws Exception {
    var recent = new LinkedHashMap<String, Integer>(8, 1, true);
    recent.put("a", 1);
    recent.put("b", 2);
    Map<String, Integer> map = Collections.synchronizedMap(recent);
    assertThat(Counts.during(() -> commit(() -> map.get("a"))).irrevocable()).isOne();
    assertThat(map.keySet()).containsExactly("b", "a");
  }

  @Test
  void untrackedCodeUnderAMonitorIsAnEffect() throws Exception {
    Body call =
        () -> {
          synchronized (monitor) {
            Race.pause();
          }
        };
    assertThat(Counts.during(() -> commit(call)).irrevocable()).isOne();
  }

  @Test
  void onlyOneOfTwoOverlappingChecksActs() {
    Map<String, Integer> owners = Collections.synchronizedMap(new HashMap<>());
    var bothChecked = new CountDownLatch(2);
    Race.run(
        2,
        (id, random) ->
            commit(
                () -> {
                  boolean absent = !owners.containsKey("seat");
                  Race.meet(bothChecked);
                  if (absent) {
                    owners.put("seat", id);
                    cell.value++;
                  }
                }));
    assertThat(cell.value).isOne();
  }

  @Test
  void monitorsThatAreTakenInOppositeOrdersDoNotDeadlock() {
    var vectors = List.of(new Vector<>(List.of(1)), new Vector<>(List.of(1)));
    Race.repeat(
        1_000,
        (id, random) -> {
          Vector<Integer> first = vectors.get(id % 2);
          Vector<Integer> second = vectors.get(1 - id % 2);
          boolean nests = random.nextBoolean();
          commit(
              () -> {
                int sum;
                synchronized (first) {
                  sum = nests ? second.lastIndexOf(1) + 1 : second.size();
                }
                cell.value += sum;
              });
        });
    assertThat(cell.value).isEqualTo(1_000 * Race.THREADS);
  }

  /** The owner's commit dooms the writer that waits for the monitor, and so needs it undone. */
  @Test
  void ownerOfTheMonitorCommitsPastAWriterThatWaitsForIt() throws Exception {
    var writer = new AtomicReference<Thread>();
    Future<?> writing;
    synchronized (monitor) {
      writing =
          Race.start(
              () -> {
                writer.set(Thread.currentThread());
                commit(
                    () -> {
                      other.value += cell.value + 1;
                      synchronized (monitor) {
                        other.value += cell.value;
                      }
                    });
              });
      while (writer.get() == null || !isBlocked(writer.get())) {
        Race.pause();
      }
      commit(() -> cell.value = 10);
    }
    Race.finish(writing);
    assertThat(other.value).isEqualTo(21);
  }

  @Test
  void iteratorOfAQueueGoesOnAfterAnInnerMethodAndARemoval() throws Exception {
    var queue = new ArrayBlockingQueue<>(9, false, List.of(1, 2, 3));
    int rest =
        atomically(
            () -> {
              Iterator<Integer> elements = queue.iterator();
              elements.next();
              commit(elements::next);
              elements.remove();
              return sum(elements);
            });
    assertThat(rest).isEqualTo(3);
    assertThat(queue).containsExactly(1, 3);
  }

  @Test
  void laterCommitNeverSawTheOlderState() throws Exception {
    var intruder =
        new Intruder()
            .arm(
                () -> {
                  setGuarded(1);
                  commit(() -> other.value = guarded());
                });
    commit(
        () -> {
          long seen = guarded();
          intruder.strike();
          other.value = seen;
        });
    assertThat(other.value).isOne();
  }

  @Test
  void retryNoticesWhatAThreadOutsideWritesUnderTheMonitor() throws Exception {
    var checked = new CountDownLatch(2);
    Future<?> waiting =
        Race.start(
            () ->
                commit(
                    () -> {
                      other.value = guarded();
                      Race.meet(checked);
                      if (other.value == 0) {
                        Stm.retry();
                      }
                    }));
    Race.meet(checked);
    setGuarded(1);
    Race.finish(waiting);
    assertThat(other.value).isOne();
  }

  @Test
  void monitorsThatUntrackedCallersHoldDoNotDeadlock() {
    var monitors = List.of(new Object(), new Object());
    var bothHeld = new CountDownLatch(2);
    Race.run(
        2,
        (id, random) ->
            commit(
                () -> {
                  holdAndCall(monitors.get(id), bothHeld, monitors.get(1 - id));
                  other.value++;
                }));
    assertThat(other.value).isEqualTo(2);
  }

  @Untracked
  private void holdAndCall(Object held, CountDownLatch bothHeld, Object next)
      throws InterruptedException {
    synchronized (held) {
      Race.meet(bothHeld);
      readUnder(next);
    }
  }

  @Atomic
  private long readUnder(Object lock) {
    synchronized (lock) {
      return cell.value;
    }
  }

  private long guarded() {
    synchronized (monitor) {
      return cell.value;
    }
  }

  private void setGuarded(long value) {
    synchronized (monitor) {
      cell.value = value;
    }
  }

  private boolean isBlocked(Thread thread) {
    return thread.getState() == Thread.State.BLOCKED && other.value == 1;
  }

  private static int sum(Iterator<Integer> numbers) {
    int sum = 0;
    while (numbers.hasNext()) {
      sum += numbers.next();
    }
    return sum;
  }
}
