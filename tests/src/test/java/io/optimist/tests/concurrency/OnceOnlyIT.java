package io.optimist.tests.concurrency;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.stm.Untracked;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Probe;
import io.optimist.tests.harness.Race;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Initialisers of classes and of thread-local variables run once, and what they do stays. */
class OnceOnlyIT {
  private static final Intruder INTRUDER = new Intruder();
  private static int lastId;
  private static int setting;
  private static int plainCount;
  private static int entangledCount;
  private static final List<String> NAMES = new ArrayList<>();
  @Untracked private static CountDownLatch begun;
  @Untracked private static CountDownLatch inTransaction;

  private final Cell cell = new Cell();
  private final AtomicInteger effects = new AtomicInteger();

  private static final class ByReflection {
    static final int ID = meet() + reflectively();
  }

  private static final class ByLambda {
    static final int ID = meet() + IntStream.of(1).map(one -> Stm.atomic(() -> ++lastId)).sum();
  }

  private static final class Inner {
    static final int ID = meet() + nextId();
  }

  private static final class Outer {
    static final int ID = Inner.ID;
  }

  private static class Parent {
    static final int ID = meet() + nextId();
  }

  private static final class Child extends Parent {}

  private static final class Irrevocably {
    static final int ID = meet() + nextIdAlone();
  }

  private static final class Reading {
    static final int SEEN = setting;
  }

  private static final class Making {
    static final Cell MADE = Stm.atomic(Cell::new);
    static final long[] ARRAY = Stm.atomic(() -> new long[1]);
  }

  private static final class Counting {
    static final int ID = nextId();
  }

  private static final class CountingPlainly {
    static final int ID = ++plainCount;
  }

  private static final class Entangled {
    static final int ID = ++entangledCount + nextId();
  }

  private static final class Naming {
    static final boolean ADDED = Stm.atomic(() -> NAMES.add("initialiser"));
  }

  private static final class Failing {
    static final int ID = Integer.parseInt("none");
  }

  static Stream<Named<Route>> routes() {
    return Stream.of(
        Named.of("reflection", new Route(() -> ByReflection.ID, () -> ByReflection.ID)),
        Named.of("a lambda", new Route(() -> ByLambda.ID, () -> ByLambda.ID)),
        Named.of("the waiter's own initialiser", new Route(() -> Inner.ID, () -> Outer.ID)),
        Named.of("a superclass", new Route(() -> Parent.ID, () -> new Child().hashCode())),
        Named.of("an irrevocable method", new Route(() -> Irrevocably.ID, () -> Irrevocably.ID)));
  }

  private record Route(IntSupplier initialise, IntSupplier use) {}

  @ParameterizedTest
  @MethodSource("routes")
  void writerThatWaitsForAnotherThreadsInitialiserMakesWay(Route route) throws Exception {
    begun = new CountDownLatch(1);
    inTransaction = new CountDownLatch(2);
    int before = lastId;
    Future<?> initialiser =
        Race.start(() -> assertThat(route.initialise.getAsInt()).isEqualTo(before + 1));
    begun.await();

    Race.finish(
        Race.start(
            () ->
                commit(
                    () -> {
                      cell.value += nextId();
                      Race.meet(inTransaction);
                      setting = route.use.getAsInt();
                    })));

    Race.finish(initialiser);
    assertThat(List.of(lastId, (int) cell.value)).containsOnly(before + 2);
  }

  @Test
  void initialiserSeesWhatTheTransactionHasWritten() throws Exception {
    var attempts = new Probe();
    int seen =
        atomically(
            () -> {
              attempts.see(1);
              setting = 7;
              return Reading.SEEN;
            });
    assertThat(seen).isEqualTo(7);
    assertThat(attempts.seen()).hasSize(1);
  }

  @Test
  void whatItMadeInAnIrrevocableTransactionIsShared() throws Exception {
    Object own =
        seenBeforeRollback(
            () -> {
              var made = new Cell();
              effects.incrementAndGet();
              Making.MADE.value = 1;
              Making.ARRAY[0] = 2;
              made.value = 3;
              return made;
            });
    assertThat(List.of(Making.MADE.value, Making.ARRAY[0], ((Cell) own).value))
        .containsExactly(0L, 0L, 3L);
  }

  @Test
  void whatItOverwroteInAnIrrevocableTransactionStays() throws Exception {
    rollBack(
        () -> {
          effects.incrementAndGet();
          nextId();
          cell.value = Counting.ID;
          nextId();
        });
    assertThat(lastId).isEqualTo(Counting.ID);
    assertThat(cell.value).isZero();
  }

  @Test
  void itsPlainWriteOverTheTransactionsStays() throws Exception {
    rollBack(() -> cell.value = (long) ++plainCount + CountingPlainly.ID);
    assertThat(List.of(plainCount, CountingPlainly.ID, (int) cell.value)).containsExactly(2, 2, 0);
  }

  @Test
  void transactionThatCannotBeSeparatedFromItFailsInsteadOfLosingAWrite() {
    assertThatThrownBy(() -> commit(() -> cell.value = (long) ++entangledCount + Entangled.ID))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("the initialiser of " + Entangled.class.getName());
    assertThat(entangledCount).isEqualTo(2);
  }

  @Test
  void collectionThatBothAddedToStaysWhole() throws Exception {
    rollBack(
        () -> {
          effects.incrementAndGet();
          NAMES.add("transaction");
          cell.value = Naming.ADDED ? 1 : 2;
        });
    assertThat(NAMES).containsExactly("transaction", "initialiser");
    assertThat(cell.value).isZero();
  }

  @Optimistic
  @Test
  void attemptAfterAConflictGetsTheSameFailure() throws Exception {
    INTRUDER.arm(() -> commit(() -> cell.value++));
    String outcome =
        atomically(
            () -> {
              long seen = cell.value;
              try {
                return "id " + Failing.ID;
              } catch (LinkageError e) {
                INTRUDER.strike();
                return seen + " " + e.getClass().getSimpleName();
              }
            });
    assertThat(outcome).isEqualTo("1 ExceptionInInitializerError");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void initialValueKeepsItsWrites(boolean irrevocable) throws Exception {
    ThreadLocal<Integer> id = ThreadLocal.withInitial(OnceOnlyIT::nextId);
    int before = lastId;
    rollBack(() -> cell.value = (irrevocable ? effects.incrementAndGet() : 0L) + id.get());
    assertThat(List.of(id.get(), lastId)).containsOnly(before + 1);
    assertThat(cell.value).isZero();
  }

  @Test
  void soDoesOneThatUntrackedCodeAsksFor() throws Exception {
    ThreadLocal<Integer> id = ThreadLocal.withInitial(OnceOnlyIT::nextId);
    int before = lastId;
    rollBack(() -> cell.value = untracked(id::get));
    assertThat(List.of(id.get(), lastId)).containsOnly(before + 1);
    assertThat(cell.value).isZero();
  }

  @Test
  void soDoesAClassValue() throws Exception {
    var ids =
        new ClassValue<Integer>() {
          @Override
          protected Integer computeValue(Class<?> type) {
            return nextId();
          }
        };
    int before = lastId;
    rollBack(() -> cell.value = ids.get(String.class));
    assertThat(List.of(ids.get(String.class), lastId)).containsOnly(before + 1);
  }

  @NeverIrrevocable
  @Test
  void valueOfAVariableThatTheTransactionMadeOrEmptiedGoesWithIt() throws Exception {
    ThreadLocal<Integer> emptied = ThreadLocal.withInitial(() -> ++lastId);
    int first = emptied.get();
    Callable<List<Integer>> ids =
        () -> {
          emptied.remove();
          return List.of(emptied.get(), ThreadLocal.withInitial(OnceOnlyIT::nextId).get());
        };
    assertThat(seenBeforeRollback(ids)).isEqualTo(List.of(first + 1, first + 2));
    assertThat(List.of(emptied.get(), lastId)).containsOnly(first);
    assertThat(atomically(ids)).containsExactly(first + 1, first + 2);
  }

  @Test
  void initialValueThatThrowsIsComputedOnce() {
    ThreadLocal<Integer> id = ThreadLocal.withInitial(() -> nextId() / Integer.parseInt("0"));
    int before = lastId;
    assertThatThrownBy(() -> atomically(id::get)).isInstanceOf(ArithmeticException.class);
    assertThat(lastId).isEqualTo(before + 1);
  }

  @Test
  void newVariableInEachAttemptDoesNotRestartItForEver() throws Exception {
    int id = atomically(() -> untracked(() -> ThreadLocal.withInitial(OnceOnlyIT::nextId).get()));
    assertThat(id).isEqualTo(lastId);
  }

  @Test
  void initialValueMayRegisterAHookWithTheTransaction() throws Exception {
    ThreadLocal<Boolean> opened =
        ThreadLocal.withInitial(
            () -> {
              Stm.afterCommit(effects::incrementAndGet);
              return Stm.inTransaction();
            });
    assertThat(atomically(opened::get)).isTrue();
    assertThat(effects).hasValue(1);
  }

  @Atomic
  static int nextId() {
    return ++lastId;
  }

  @Atomic(irrevocable = true)
  private static int nextIdAlone() {
    return ++lastId;
  }

  @Untracked
  private static int untracked(IntSupplier body) {
    return body.getAsInt();
  }

  private static int reflectively() {
    try {
      return (int) OnceOnlyIT.class.getDeclaredMethod("nextId").invoke(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("nextId", e);
    }
  }

  private static int meet() {
    begun.countDown();
    try {
      Race.meet(inTransaction);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
    return 0;
  }
}
