package io.optimist.tests.effects;

import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.tests.harness.Cell;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** An error from a wait names the user's code. */
class MessagesIT {
  private final Cell cell = new Cell();

  @Test
  void timeoutNamesTheTransactionAndTheMethodThatWaited() {
    assertThatThrownBy(this::serve)
        .hasMessageStartingWith(
            name("serve") + ", in " + name("awaitOrder") + ", was still waiting");
  }

  @Test
  void blockIsNamedByItsCaller() {
    Thread.currentThread().interrupt();
    Throwable thrown = catchThrowable(this::serveInABlock);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(thrown)
        .hasMessageStartingWith(name("serveInABlock"))
        .hasMessageContaining("interrupted");
  }

  @Test
  void retryAfterAnEffectNamesTheEffect() {
    var out = new PrintStream(new FileOutputStream(FileDescriptor.out));
    assertThatThrownBy(
            () ->
                commit(
                    () -> {
                      out.flush();
                      awaitOrder();
                    }))
        .hasMessageContaining("cannot be undone: java.io.PrintStream#flush");
  }

  private static String name(String method) {
    return MessagesIT.class.getName() + "#" + method;
  }

  @Atomic
  private void serve() {
    awaitOrder();
  }

  private void serveInABlock() {
    Stm.atomic(this::awaitOrder);
  }

  private void awaitOrder() {
    if (cell.value == 0) {
      Stm.retryFor(Duration.ZERO);
    }
  }
}
