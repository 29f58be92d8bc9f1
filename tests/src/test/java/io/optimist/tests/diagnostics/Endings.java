package io.optimist.tests.diagnostics;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.stm.StmTimeoutException;
import java.io.IOException;
import java.time.Duration;

/** Transactions that wait or throw a known number of times. */
final class Endings {
  private int tickets;

  void runAll() {
    awaitTicket();
    try {
      Stm.atomic(
          () -> {
            if (tickets > 0) {
              Stm.retryFor(Duration.ZERO);
            }
          });
    } catch (StmTimeoutException expected) {
      recover();
    }
    for (int i = 0; i < 600; i++) {
      try {
        failOnOdd(i);
      } catch (IOException expected) {
        // It is counted.
      }
    }
  }

  /** The hook's transaction, which ends the wait, must not be taken for the waiting one. */
  @Atomic
  void awaitTicket() {
    if (tickets == 0) {
      Stm.afterRollback(this::issue);
      Stm.retry();
    }
  }

  @Atomic
  void issue() {
    tickets++;
  }

  @Atomic
  void recover() {
    try {
      failOnOdd(1);
    } catch (IOException inner) {
      Stm.orElse(Stm::retry, this::issue);
    }
  }

  @Atomic
  void failOnOdd(int number) throws IOException {
    tickets++;
    if (number % 2 == 1) {
      throw new IOException();
    }
  }
}
