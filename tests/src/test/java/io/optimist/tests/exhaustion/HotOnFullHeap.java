package io.optimist.tests.exhaustion;

import io.optimist.stm.Atomic;
import java.util.function.IntSupplier;

/** A program of {@link OutOfMemoryIT}, whose transaction becomes hot while the heap is full. */
final class HotOnFullHeap {
  private static final IntSupplier[] AMOUNTS = {() -> 1, () -> 2};

  private static int total;

  private HotOnFullHeap() {}

  public static void main(String[] arguments) {
    var ballast = new Ballast();
    add();
    int commits = 1;
    ballast.fill();
    for (int pieces = 1; commits < 400; ) {
      try {
        add();
        commits++;
      } catch (OutOfMemoryError e) {
        ballast.free(pieces);
        pieces += pieces / 2 + 1;
      }
    }
    ballast.freeAll();
    System.out.println(total == 3 * commits ? "counted" : "miscounted");
  }

  @Atomic(irrevocable = true)
  private static void add() {
    for (IntSupplier amount : AMOUNTS) {
      total += amount.getAsInt();
    }
  }
}
