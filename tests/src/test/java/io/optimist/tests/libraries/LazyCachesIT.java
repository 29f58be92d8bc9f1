package io.optimist.tests.libraries;

import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Stm;
import io.optimist.stm.TransactionLocal;
import io.optimist.stm.Untracked;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Probe;
import io.optimist.tests.harness.Race;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntSupplier;
import org.example.library.Document;
import org.junit.jupiter.api.Test;

/** An undo leaves a lazy cache filled, unless what is in it came from the undone writes. */
@NeverIrrevocable
class LazyCachesIT {
  private final Document document = new Document();

  private static final class Name {
    private final char[] letters = {'a', 'b'};
    private int hash;

    int hash() {
      if (hash == 0) {
        hash = Arrays.hashCode(letters);
      }
      return hash;
    }
  }

  private static final class Order {
    private int quantity = 3;
    private int quoted;

    int quote() {
      if (quoted == 0) {
        quoted = quantity;
      }
      return quoted;
    }
  }

  @Test
  void throwLeavesItFilled() throws Exception {
    assertThat(seenBeforeRollback(document::length)).isEqualTo(3);
    assertThat(document.cachedLength).isEqualTo(3);
  }

  @Optimistic
  @Test
  void conflictLeavesItFilled() throws Exception {
    var cell = new Cell();
    var seen = new Probe();
    var committer = new AtomicReference<Future<?>>();
    commit(
        () -> {
          long value = cell.value;
          if (value == 0) {
            document.length();
            Stm.afterRollback(() -> seen.see(document.cachedLength));
            overtake(cell, committer);
          }
        });
    Race.finish(committer.get());
    assertThat(seen.seen()).containsExactly(3);
  }

  @Test
  void fillFromTheTransactionsOwnWritesIsUndone() throws Exception {
    rollBack(
        () -> {
          document.add("four");
          document.length();
        });
    assertThat(document.length()).isEqualTo(3);
  }

  @Test
  void laterChangeToWhatWasCachedIsUndone() throws Exception {
    rollBack(() -> document.copy().add("undone"));
    assertThat(document.cachedCopy).containsExactly("ab", "c");
  }

  @Test
  void fillThatUsesWhatNoVersionGuardsIsUndone() throws Exception {
    var ofThread = ThreadLocal.withInitial(() -> 1);
    var ofTransaction = TransactionLocal.withInitial(() -> 1);
    IntSupplier hooking =
        () -> {
          Stm.afterCommit(() -> {});
          return 1;
        };
    for (IntSupplier meter :
        List.<IntSupplier>of(
            ofThread::get, ofTransaction::get, hooking, () -> (int) System.nanoTime() | 1)) {
      document.meter = meter;
      rollBack(
          () -> {
            ofThread.set(2);
            ofTransaction.set(2);
            document.measure();
          });
      assertThat(document.measured).isZero();
    }
  }

  @Test
  void fillsThatFailLeaveNothingBehind() throws Exception {
    var cell = new Cell();
    var failure = new ArithmeticException();
    document.meter =
        () -> {
          throw failure;
        };
    rollBack(
        () -> {
          for (int i = 0; i < 50_000; i++) {
            try {
              document.measure();
            } catch (ArithmeticException expected) {
              cell.value += cell.value / 100_000 + 1;
            }
          }
          document.length();
        });
    assertThat(document.cachedLength).isEqualTo(3);
  }

  @Test
  void testAndSetIsNoCache() throws Exception {
    rollBack(document::claim);
    assertThat(document.claimed).isZero();
  }

  @Test
  void viewOfTheJdksIsKept() throws Exception {
    Map<String, String> map = Collections.unmodifiableMap(new HashMap<>(Map.of("a", "b")));
    assertThat(seenBeforeRollback(map::keySet)).isSameAs(map.keySet());
  }

  @Test
  void applicationsFieldIsACacheOnlyInAnImmutableObject() throws Exception {
    var name = new Name();
    var order = new Order();
    rollBack(() -> order.quantity = name.hash() + order.quote());
    assertThat(name.hash).isEqualTo(Arrays.hashCode(name.letters));
    assertThat(order.quoted).isZero();
  }

  /** Returns once another transaction has written the cell, and so is waiting for this one. */
  @Untracked
  private static void overtake(Cell cell, AtomicReference<Future<?>> committer) {
    committer.set(Race.start(() -> commit(() -> cell.value++)));
    while (cell.value == 0) {
      Race.pause();
    }
  }
}
