package io.optimist.tests.irrevocable;

import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.Body;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Race;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Vector;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What cannot be undone makes the transaction irrevocable first, and so happens once. */
@SuppressWarnings("JdkObsolete") // Old classes are under test too.
class EffectsIT {
  /** An action, and how often it has happened. */
  record Effect(String name, Body action, Callable<Number> times) {
    @Override
    public String toString() {
      return name;
    }
  }

  static final class Target {
    int count;

    public void raise() {
      count++;
    }

    synchronized void raiseGuarded() {
      count++;
    }

    static native void unlinked();
  }

  @TempDir static Path directory;

  private final Cell cell = new Cell();

  private static <T> Effect effect(String name, T subject, Action<T> action, Times<T> times) {
    return new Effect(name, () -> action.on(subject), () -> times.of(subject));
  }

  interface Action<T> {
    void on(T subject) throws Exception;
  }

  interface Times<T> {
    Number of(T subject) throws Exception;
  }

  private static Effect onTarget(String name, Action<Target> action) {
    return effect(name, new Target(), action, target -> target.count);
  }

  static Stream<Effect> effects() throws Exception {
    var printed = new ByteArrayOutputStream();
    VarHandle count = MethodHandles.lookup().findVarHandle(Target.class, "count", int.class);
    return Stream.of(
        effect(
            "printing",
            new PrintStream(printed, true, StandardCharsets.UTF_8),
            out -> out.print('x'),
            out -> printed.size()),
        effect(
            "writing a file",
            Files.createTempFile(directory, "effect", ""),
            file -> Files.writeString(file, "x", StandardOpenOption.APPEND),
            Files::size),
        effect("AtomicLong", new AtomicLong(), AtomicLong::incrementAndGet, AtomicLong::get),
        effect("LongAdder", new LongAdder(), LongAdder::increment, LongAdder::sum),
        effect(
            "ConcurrentHashMap",
            new ConcurrentHashMap<String, Integer>(),
            map -> map.merge("", 1, Integer::sum),
            map -> map.getOrDefault("", 0)),
        effect(
            "blocking queue",
            new LinkedBlockingQueue<String>(),
            queue -> queue.put(""),
            Queue::size),
        effect("Vector", new Vector<String>(), vector -> vector.add(""), List::size),
        effect(
            "synchronized wrapper",
            Collections.synchronizedList(new ArrayList<String>()),
            list -> list.add(""),
            List::size),
        onTarget("synchronized method", Target::raiseGuarded),
        onTarget(
            "synchronized block",
            target -> {
              synchronized (target) {
                target.count++;
              }
            }),
        onTarget("VarHandle", target -> count.getAndAdd(target, 1)),
        onTarget(
            "native method",
            target -> {
              try {
                Target.unlinked();
              } catch (UnsatisfiedLinkError expected) {
                target.count++;
              }
            }),
        onTarget(
            "parallel stream",
            target ->
                target.count +=
                    IntStream.range(0, 10_000).parallel().map(i -> i == 7_777 ? 1 : 0).sum()),
        onTarget(
            "new thread",
            target -> {
              var thread = new Thread(target::raise);
              thread.start();
              thread.join();
            }));
  }

  @ParameterizedTest
  @MethodSource("effects")
  void countsOnceAndHappensOncePerTransaction(Effect effect) throws Exception {
    Counts counts =
        Counts.during(
            () ->
                commit(
                    () -> {
                      cell.value++;
                      effect.action.run();
                      commit(effect.action);
                    }));

    assertThat(counts).isEqualTo(new Counts(1, 0, 1, 0));
    assertThat(effect.times.call().intValue()).isEqualTo(2);
    assertThat(cell.value).isEqualTo(1);
  }

  @Optimistic
  @ParameterizedTest
  @MethodSource("effects")
  void doesNotHappenInAnAttemptThatIsAlreadyDoomed(Effect effect) throws Exception {
    var intruder = new Intruder().arm(() -> commit(() -> cell.value += 100));

    commit(
        () -> {
          long seen = cell.value;
          intruder.strike();
          effect.action.run();
          cell.value = seen + 1;
        });

    assertThat(effect.times.call().intValue()).isEqualTo(1);
    assertThat(cell.value).isEqualTo(101);
  }

  @ParameterizedTest
  @MethodSource("effects")
  void happensOncePerTransactionUnderLoad(Effect effect) throws Exception {
    Counts counts =
        Counts.during(
            () ->
                Race.repeat(
                    100,
                    (id, random) -> {
                      for (int i = 0; i < 4; i++) {
                        commit(() -> cell.value++);
                      }
                      commit(
                          () -> {
                            long seen = cell.value;
                            effect.action.run();
                            cell.value = seen + 1;
                          });
                    }));

    assertThat(effect.times.call().intValue()).isEqualTo(100 * Race.THREADS);
    assertThat(counts.irrevocable()).isEqualTo(100 * Race.THREADS);
    assertThat(cell.value).isEqualTo(500 * Race.THREADS);
  }
}
