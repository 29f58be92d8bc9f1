package io.optimist.tests.linking;

import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.stm.Atomic;
import io.optimist.tests.harness.NeverIrrevocable;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;

/** A hidden class is tracked like any other, and its atomic methods are transactions. */
@NeverIrrevocable
class HiddenClassesIT {
  /** Uses its own class in every way that an instruction can. */
  public static class Tally implements IntConsumer, IntSupplier, Runnable {
    private static int made;

    static {
      countOne();
    }

    private int total;

    @Atomic
    private static void countOne() {
      made++;
    }

    @Atomic
    @Override
    public void accept(int amount) {
      total += amount;
      if (amount < 0) {
        throw new IllegalArgumentException();
      }
    }

    @Override
    public void run() {
      Object[] both = new Tally[] {this, new Tally()};
      for (Object each : both) {
        total += each instanceof Tally tally && each.getClass() == Tally.class ? tally.step() : 100;
      }
    }

    private int step() {
      return made;
    }

    @Override
    public int getAsInt() {
      return total;
    }
  }

  private static Object hidden(boolean withData) throws Exception {
    byte[] bytes;
    try (InputStream file = Tally.class.getResourceAsStream("HiddenClassesIT$Tally.class")) {
      bytes = file.readAllBytes();
    }
    Lookup lookup =
        withData
            ? MethodHandles.lookup().defineHiddenClassWithClassData(bytes, "data", true)
            : MethodHandles.lookup().defineHiddenClass(bytes, false);
    return lookup.lookupClass().getConstructor().newInstance();
  }

  @Test
  void atomicMethodIsUndone() throws Exception {
    Object tally = hidden(true);

    ((IntConsumer) tally).accept(5);
    assertThatThrownBy(() -> ((IntConsumer) tally).accept(-2))
        .isInstanceOf(IllegalArgumentException.class);

    assertThat(((IntSupplier) tally).getAsInt()).isEqualTo(5);
  }

  @Test
  void ordinaryMethodIsTracked() throws Exception {
    Object tally = hidden(false);

    commit(((Runnable) tally)::run);
    Object seen =
        seenBeforeRollback(
            () -> {
              ((Runnable) tally).run();
              return ((IntSupplier) tally).getAsInt();
            });

    assertThat(seen).isEqualTo(4);
    assertThat(((IntSupplier) tally).getAsInt()).isEqualTo(2);
  }
}
