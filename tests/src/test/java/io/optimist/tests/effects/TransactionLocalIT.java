package io.optimist.tests.effects;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.rollBack;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.stm.TransactionLocal;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.harness.Intruder;
import io.optimist.tests.harness.NeverIrrevocable;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Probe;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Each transaction has a value of its own. */
@NeverIrrevocable
class TransactionLocalIT {
  private final Cell created = new Cell();
  private final TransactionLocal<String> name =
      TransactionLocal.withInitial(() -> "initial " + ++created.value);

  @Test
  void eachTransactionStartsAfreshAndAsksOnce() throws Exception {
    commit(() -> name.set("set"));
    assertThat(atomically(() -> name.get() + ", " + atomically(name::get)))
        .isEqualTo("initial 1, initial 1");
    assertThat(atomically(name::get)).isEqualTo("initial 2");
  }

  @Test
  void innerMethodThatThrowsUndoesItsValue() throws Exception {
    List<String> seen =
        atomically(
            () -> {
              rollBack(name::get);
              String first = name.get();
              commit(() -> name.set(null));
              rollBack(() -> name.set("undone"));
              return Arrays.asList(first, name.get());
            });
    assertThat(seen).containsExactly("initial 1", null);
  }

  @Optimistic
  @Test
  void anotherThreadAndTheNextAttemptSeeNothingOfIt() throws Exception {
    var empty = TransactionLocal.withInitial(() -> "");
    var seen = new Probe();
    var intruder = new Intruder().arm(() -> commit(() -> seen.see(empty.get() + ++created.value)));
    commit(
        () -> {
          empty.set(empty.get() + "attempt after " + created.value);
          seen.see(empty.get());
          intruder.strike();
        });
    assertThat(seen.seen()).containsExactly("attempt after 0", "1", "attempt after 1");
  }

  @Test
  void needsATransaction() {
    assertThatThrownBy(name::get).hasMessageContaining("TransactionLocal.get() was called outside");
    assertThatThrownBy(() -> name.set(""))
        .hasMessageContaining("TransactionLocal.set() was called outside");
  }
}
