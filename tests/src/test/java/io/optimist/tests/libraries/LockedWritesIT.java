package io.optimist.tests.libraries;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.tests.harness.Body;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.Race;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.example.library.Registry;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What was written under a lock is undone, unless another thread may have built on it since. */
@SuppressWarnings("JdkObsolete") // An old class has a monitor.
class LockedWritesIT {
  private final Intruder intruder = new Intruder();
  private final Cell count = new Cell();
  private final List<String> log = new ArrayList<>();
  private final Cell unguarded = new Cell();

  private interface Guard {
    void run(Body body) throws Exception;
  }

  static Stream<Named<Guard>> guards() {
    return Stream.concat(unwatchedGuards(), exclusiveLocks());
  }

  static Stream<Named<Guard>> unwatchedGuards() {
    var monitor = new Object();
    var permit = new Semaphore(1);
    return Stream.of(
        Named.of(
            "a block",
            body -> {
              synchronized (monitor) {
                body.run();
              }
            }),
        Named.of("a method", LockedWritesIT::synchronizedMethod),
        Named.of(
            "Semaphore",
            body -> {
              permit.acquire();
              try {
                body.run();
              } finally {
                permit.release();
              }
            }));
  }

  static Stream<Named<Guard>> exclusiveLocks() {
    var stamped = new StampedLock();
    return Stream.of(
        Named.of("ReentrantLock", guardOf(new ReentrantLock())),
        Named.of("a write lock", guardOf(new ReentrantReadWriteLock().writeLock())),
        Named.of("a view of a StampedLock", guardOf(new StampedLock().asWriteLock())),
        Named.of(
            "StampedLock",
            body -> {
              long stamp = stamped.writeLock();
              try {
                body.run();
              } finally {
                stamped.unlockWrite(stamp);
              }
            }));
  }

  @ParameterizedTest
  @MethodSource("exclusiveLocks")
  void writeOfAnEqualValueIsNotErased(Guard guard) throws Exception {
    intruder.arm(() -> guard.run(() -> count.value = 1));
    rollBack(
        () -> {
          guard.run(() -> count.value = 1);
          unguarded.value++;
          intruder.strike();
        });

    assertThat(List.of(count.value, unguarded.value)).containsExactly(1L, 0L);
  }

  @ParameterizedTest
  @MethodSource("exclusiveLocks")
  void holderBeforeTheFirstWriteDoesNotCount(Guard guard) throws Exception {
    intruder.arm(() -> guard.run(() -> record("other")));
    rollBack(
        () -> {
          guard.run(() -> {});
          intruder.strike();
          guard.run(() -> record("first"));
          guard.run(() -> record("second"));
        });

    assertThat(log).containsExactly("other");
  }

  @Test
  void holderOfTheReadLockOrOfAnotherLockDoesNotCount() throws Exception {
    var lock = new ReentrantReadWriteLock();
    Body read = () -> guardOf(lock.readLock()).run(() -> unguarded.value = log.size());
    intruder.arm(() -> guardOf(new ReentrantLock()).run(read));
    rollBack(
        () -> {
          guardOf(lock.writeLock()).run(() -> record("own"));
          intruder.strike();
        });

    assertThat(unguarded.value).isOne();
    assertThat(log).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("unwatchedGuards")
  void undoneIfAnotherThreadOnlyLooked(Guard guard) throws Exception {
    intruder.arm(() -> guard.run(() -> unguarded.value = log.size()));
    rollBack(
        () -> {
          guard.run(() -> record("first"));
          intruder.strike();
          count.value++;
          guard.run(() -> record("second"));
        });
    assertThat(count.value).isZero();
    assertThat(log).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("guards")
  void allStaysIfAnotherThreadWroteAfterwards(Guard guard) throws Exception {
    intruder.arm(() -> guard.run(() -> log.add("other")));
    rollBack(
        () -> {
          guard.run(() -> record("own"));
          unguarded.value++;
          intruder.strike();
        });
    assertThat(log).containsExactly("own", "other");
    assertThat(List.of(count.value, unguarded.value)).containsExactly(1L, 0L);
  }

  @ParameterizedTest
  @MethodSource("guards")
  void allStaysIfItWroteBetweenTwoTurns(Guard guard) throws Exception {
    intruder.arm(() -> guard.run(() -> record("other")));
    rollBack(
        () -> {
          guard.run(() -> record("first"));
          intruder.strike();
          guard.run(() -> record("second"));
        });
    assertThat(log).containsExactly("first", "other", "second");
    assertThat(count.value).isEqualTo(3);
  }

  @ParameterizedTest
  @MethodSource("guards")
  void lockThatAnExceptionReleasesCountsToo(Guard guard) {
    intruder.arm(() -> guard.run(() -> record("other")));
    Body failing =
        () -> {
          record("own");
          throw new IOException();
        };
    assertThatThrownBy(
            () ->
                commit(
                    () -> {
                      try {
                        guard.run(failing);
                      } finally {
                        intruder.strike();
                      }
                    }))
        .isInstanceOf(IOException.class);
    assertThat(log).containsExactly("own", "other");
  }

  @ParameterizedTest
  @MethodSource("guards")
  void innerUndoLeavesTheOuterOnePossible(Guard guard) throws Exception {
    rollBack(
        () -> {
          guard.run(() -> record("outer"));
          rollBack(() -> guard.run(() -> record("inner")));
        });
    assertThat(log).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("guards")
  void plainLibraryCallUnderTheLockIsGuardedToo(Guard guard) throws Exception {
    Body both =
        () -> {
          log.add("own");
          Registry.append(log, "library");
        };
    rollBack(() -> guard.run(both));
    assertThat(log).isEmpty();

    intruder.arm(() -> guard.run(() -> log.add("other")));
    rollBack(
        () -> {
          guard.run(() -> Registry.append(log, "library"));
          intruder.strike();
        });
    assertThat(log).containsExactly("library", "other");
  }

  @ParameterizedTest
  @MethodSource("guards")
  void innerMethodThatBeginsAfterTheOthersWriteIsUndone(Guard guard) throws Exception {
    intruder.arm(() -> guard.run(() -> record("other")));
    rollBack(
        () -> {
          guard.run(() -> record("first"));
          intruder.strike();
          rollBack(() -> guard.run(() -> record("inner")));
        });
    assertThat(log).containsExactly("first", "other");
  }

  @Test
  void writesUnderAnInnerLockStayWithThoseOfTheOuter() throws Exception {
    intruder.arm(() -> synchronizedMethod(() -> count.value++));
    rollBack(
        () -> {
          synchronizedMethod(
              () -> {
                count.value++;
                synchronized (log) {
                  log.add("inner");
                }
              });
          intruder.strike();
        });
    assertThat(count.value).isEqualTo(2);
    assertThat(log).containsExactly("inner");
  }

  @Test
  void writeDuringAWaitOnTheMonitorIsSeen() throws Exception {
    var waiting = new CountDownLatch(1);
    Future<?> other =
        Race.start(
            () -> {
              waiting.await();
              synchronized (log) {
                record("other");
                log.notifyAll();
              }
            });
    rollBack(
        () -> {
          synchronized (log) {
            record("own");
            waiting.countDown();
            while (count.value < 2) {
              log.wait();
            }
          }
        });
    Race.finish(other);
    assertThat(log).containsExactly("own", "other");
  }

  @Test
  void holdsForTheJdksSynchronizedCollections() throws Exception {
    var touched = new Vector<String>();
    var alone = new Vector<String>();
    intruder.arm(() -> touched.add("other"));
    rollBack(
        () -> {
          touched.add("own");
          alone.add("own");
          intruder.strike();
        });
    assertThat(touched).containsExactly("own", "other");
    assertThat(alone).isEmpty();
  }

  @Test
  void noRacingThreadLosesAnEntry() {
    List<Integer> shared = Collections.synchronizedList(new ArrayList<>());
    Race.run(
        2,
        (id, random) -> {
          for (int i = 0; i < 3_000; i++) {
            if (id == 0) {
              shared.add(i);
            } else {
              rollBack(() -> shared.add(-1));
            }
          }
        });
    assertThat(shared.stream().filter(entry -> entry >= 0).toList())
        .isEqualTo(IntStream.range(0, 3_000).boxed().toList());
  }

  private void record(String entry) {
    count.value++;
    log.add(entry);
  }

  private static synchronized void synchronizedMethod(Body body) throws Exception {
    body.run();
  }

  private static Guard guardOf(Lock lock) {
    return body -> {
      if (!lock.tryLock()) {
        lock.lock();
      }
      try {
        body.run();
      } finally {
        lock.unlock();
      }
    };
  }

  @Test
  void laterWriteToANewObjectIsNotTakenForAnotherThreads() throws Exception {
    var shared = new Cell();
    rollBack(
        () -> {
          var own = new Cell();
          commit(
              () -> {
                synchronized (shared) {
                  own.value++;
                  shared.value++;
                }
              });
          own.value++;
        });
    assertThat(shared.value).isZero();
  }

  static Stream<Supplier<Collection<Integer>>> threadSafeCollections() {
    return Stream.of(Vector::new, ConcurrentHashMap::newKeySet, ConcurrentLinkedQueue::new);
  }

  @ParameterizedTest
  @MethodSource("threadSafeCollections")
  void innerUndoOfANewCollectionSparesWhatAThreadHasBuiltOn(Supplier<Collection<Integer>> maker)
      throws Exception {
    Collection<Integer> numbers = addInVain(maker, own -> own.add(2));
    assertThat(List.copyOf(numbers)).containsExactly(0, 1, 2).hasSize(numbers.size());
  }

  @Test
  void innerUndoOfANewCollectionIsWholeIfTheThreadOnlyLooks() throws Exception {
    assertThat(addInVain(Vector::new, own -> assertThat(own).hasSize(2))).containsExactly(0);
  }

  /** An inner method adds to its caller's collection, lets another thread have it, and throws. */
  private static Collection<Integer> addInVain(
      Supplier<Collection<Integer>> maker, Consumer<Collection<Integer>> use) throws Exception {
    return atomically(
        () -> {
          Collection<Integer> own = maker.get();
          own.add(0);
          rollBack(
              () -> {
                own.add(1);
                Race.finish(Race.start(() -> use.accept(own)));
              });
          return own;
        });
  }
}
