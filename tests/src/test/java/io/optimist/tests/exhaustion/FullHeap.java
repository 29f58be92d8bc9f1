package io.optimist.tests.exhaustion;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.stm.StmTimeoutException;
import io.optimist.tests.harness.Cell;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The program of {@link OutOfMemoryIT}. It fills the heap, then frees a little more before each try
 * of a transaction, so that the error strikes at one allocation after another.
 */
final class FullHeap {
  private final Ledger ledger = new Ledger();
  private final Cell[] cells = Stream.generate(Cell::new).limit(2_000).toArray(Cell[]::new);
  private final Ballast ballast = new Ballast();
  private long returned;

  public static void main(String[] arguments) {
    var program = new FullHeap();
    program.squeeze("growing logs", program::touchEverything);
    program.squeeze("nesting and hooks", () -> program.nest(200));
    program.squeeze("waiting", program::timeOutThenCommit);
    program.squeeze("running alone", program::alone);
    program.exhaustFromInside();
  }

  private void squeeze(String name, Runnable transaction) {
    transaction.run();
    returned++;
    int failures = 0;
    // The logs shrink after a collection. With the heap full they could not, and need not grow
    // again.
    System.gc();
    ledger.assertCount(returned, "before " + name);
    ballast.fill();
    for (int pieces = 1; !tryOnce(transaction); pieces += pieces / 2 + 1) {
      failures++;
      ballast.free(pieces);
    }
    ballast.freeAll();
    check(name, failures);
  }

  private boolean tryOnce(Runnable transaction) {
    try {
      transaction.run();
      returned++;
      return true;
    } catch (OutOfMemoryError e) {
      return false;
    }
  }

  private void exhaustFromInside() {
    boolean committed = tryOnce(this::hoard);
    check("hoarding", committed ? 0 : 1);
  }

  private void check(String name, int failures) {
    ledger.assertCount(returned, "after " + name);
    if (failures == 0 || Arrays.stream(cells).anyMatch(cell -> cell.value != returned)) {
      throw new AssertionError(name + " failed " + failures + " times, or left a write behind");
    }
    System.out.println(name);
  }

  @Atomic
  private void touchEverything() {
    for (Cell cell : cells) {
      cell.value++;
    }
    ledger.increment();
  }

  @Atomic
  private void nest(int levels) {
    Stm.afterRollback(() -> {});
    if (levels == 0) {
      touchEverything();
    } else {
      nest(levels - 1);
    }
  }

  private void timeOutThenCommit() {
    try {
      Stm.atomic(
          () -> {
            touchEverything();
            Stm.retryFor(Duration.ZERO);
          });
    } catch (StmTimeoutException expected) {
      touchEverything();
    }
  }

  @Atomic(irrevocable = true)
  private void alone() {
    touchEverything();
  }

  @Atomic
  @SuppressWarnings("ModifiedButNotUsed")
  private void hoard() {
    touchEverything();
    var hoard = new ArrayList<long[]>();
    while (true) {
      hoard.add(new long[1_000]);
    }
  }
}
