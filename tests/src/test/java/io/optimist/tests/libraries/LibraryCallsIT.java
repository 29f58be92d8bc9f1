package io.optimist.tests.libraries;

import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.NeverIrrevocable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.example.library.Registry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A call into a library is undone whole, or stays whole. */
class LibraryCallsIT {
  private final Registry registry = new Registry();
  private final Registry other = new Registry();
  private final Cell cell = new Cell();
  private final List<String> own = new ArrayList<>();

  @NeverIrrevocable
  @Test
  void plainCallIsUndone() throws Exception {
    rollBack(() -> registry.stage("a"));
    assertThat(registry).hasToString("[] 0 0/0");
  }

  @Test
  void callThatSynchronizesStaysAndTheApplicationsWritesDoNot() throws Exception {
    rollBack(
        () -> {
          own.add("before");
          other.stage("before");
          registry.publish("a");
          other.stage("after");
          cell.value++;
        });
    assertThat(registry).hasToString("[a] 1 1/1");
    assertThat(other).hasToString("[] 0 0/0");
    assertThat(own).isEmpty();
    assertThat(cell.value).isZero();
  }

  @Test
  void itStaysIfItIsCalledThroughReflectionOrAHandle() throws Exception {
    Method publish = Registry.class.getMethod("publish", String.class);
    MethodHandle handle = MethodHandles.lookup().unreflect(publish).bindTo(other);
    @SuppressWarnings("unchecked") // The handle takes a string.
    Consumer<String> byHandle = MethodHandleProxies.asInterfaceInstance(Consumer.class, handle);
    rollBack(
        () -> {
          publish.invoke(registry, "a");
          byHandle.accept("b");
          own.add("after");
        });
    assertThat(registry).hasToString("[a] 1 1/1");
    assertThat(other).hasToString("[b] 1 1/1");
    assertThat(own).isEmpty();
  }

  @Test
  void callbackThroughReflectionIsUndone() throws Exception {
    Runnable callback =
        new Runnable() {
          @Override
          public void run() {
            own.add("callback");
          }
        };
    Method run = callback.getClass().getMethod("run");
    run.setAccessible(true);
    rollBack(() -> registry.publishAndInvoke("a", run, callback));
    assertThat(registry).hasToString("[a] 1 1/1");
    assertThat(own).isEmpty();
  }

  @Test
  void itStaysIfItThrowsItself() {
    assertThatThrownBy(() -> commit(() -> registry.publishAndFail("a")))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(registry).hasToString("[a] 1 1/1");
  }

  @Test
  void itStaysWhenAnInnerMethodIsUndone() throws Exception {
    commit(
        () -> {
          cell.value++;
          rollBack(() -> registry.publish("a"));
          registry.stage("b");
        });
    assertThat(registry).hasToString("[a, b] 1 1/1");
    assertThat(cell.value).isOne();
  }

  @Test
  void callbackInsideItIsUndone() throws Exception {
    rollBack(
        () ->
            registry.publishAround(
                "a",
                () -> {
                  own.add("callback");
                  other.stage("callback");
                }));
    assertThat(registry).hasToString("[a] 1 1/2");
    assertThat(other).hasToString("[] 0 0/0");
    assertThat(own).isEmpty();
  }

  @Test
  void effectOfACallbackIsNotTheLibrarys() throws Exception {
    rollBack(() -> registry.stageAround("a", () -> other.publish("b")));
    assertThat(registry).hasToString("[] 0 0/0");
    assertThat(other).hasToString("[b] 1 1/1");
  }

  @Test
  void earlierCallsThatItBuiltOnStayAndLaterOnesDoNot() throws Exception {
    rollBack(
        () -> {
          registry.stage("a");
          registry.flush();
          registry.stage("b");
        });
    assertThat(registry).hasToString("[a] 1 0/0");
  }

  @Test
  void earlierCallThatWroteToTheSameObjectsStaysWhole() throws Exception {
    Consumer<String> stager = registry.stager();
    rollBack(
        () -> {
          stager.accept("a");
          registry.publish("b");
        });
    assertThat(registry).hasToString("[a, b] 2 1/1");
  }

  @Test
  void laterCallIsUndoneInTheObjectsThatItMadeToo() throws Exception {
    rollBack(
        () -> {
          registry.publish("a");
          registry.use();
          registry.user().run();
        });
    assertThat(registry).hasToString("[a] 1 1/1");
  }

  @Test
  void collectionThatBothChangedStaysWhole() throws Exception {
    rollBack(
        () -> {
          own.add("a");
          registry.appendSafely(own, "b");
          own.add("c");
          cell.value++;
        });
    assertThat(own).containsExactly("a", "b");
    assertThat(cell.value).isZero();
  }

  @Test
  void mapThatItOnlyReadIsUndone() throws Exception {
    List<Map<String, Integer>> maps = List.of(new HashMap<>(), new TreeMap<>());
    rollBack(
        () -> {
          own.add("a");
          for (Map<String, Integer> map : maps) {
            map.put("key", 1);
            registry.publishKeys(map);
          }
        });

    assertThat(registry).hasToString("[[key] of {key=1}, [key] of {key=1}] 2 2/2");
    assertThat(maps).allMatch(Map::isEmpty);
    assertThat(own).isEmpty();
  }

  @Test
  void callInAnUndoneInnerMethodStillCoversEarlierOnes() throws Exception {
    rollBack(
        () -> {
          registry.stage("a");
          for (int i = 0; i < 3_000; i++) {
            own.add("undone");
            rollBack(registry::flush);
          }
          registry.stage("b");
        });
    assertThat(registry).hasToString("[a] 1 0/0");
    assertThat(own).isEmpty();
  }

  @Test
  void itsWriteToTheApplicationsFieldIsUndone() throws Exception {
    rollBack(() -> registry.publishTo(cell, "value"));
    assertThat(cell.value).isZero();
  }

  @Test
  void subclassOfItsClassHasBothKindsOfCode() throws Exception {
    var counting =
        new Registry() {
          int calls;

          @Override
          public void publish(String name) {
            calls++;
            super.publish(name);
          }
        };
    rollBack(() -> counting.publishAround("a", () -> {}));
    assertThat(counting).hasToString("[a] 1 1/2");
    assertThat(counting.calls).isZero();
  }

  /** A plain run of just the calls that have to stay is the model. */
  @ParameterizedTest
  @ValueSource(ints = {10, 300, 150_000})
  void anyMixOfCallsLeavesAStateThatTheLibraryCanReach(int steps) throws Exception {
    int[] choices = new SplittableRandom(steps).ints(steps, 0, 4).toArray();
    rollBack(
        () -> {
          for (int choice : choices) {
            call(registry, choice);
            other.stage("undone");
            cell.value++;
          }
        });

    var model = new Registry();
    int last = IntStream.range(0, steps).filter(i -> choices[i] < 2).max().orElse(-1);
    IntStream.rangeClosed(0, last).forEach(i -> call(model, choices[i]));
    assertThat(registry.toString().equals(model.toString())).as("as the model").isTrue();
    assertThat(other).hasToString("[] 0 0/0");
    assertThat(cell.value).isZero();
  }

  private static void call(Registry registry, int choice) {
    switch (choice) {
      case 0 -> registry.publish("p");
      case 1 -> registry.flush();
      default -> registry.stage("s");
    }
  }
}
