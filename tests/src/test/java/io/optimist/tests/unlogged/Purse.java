package io.optimist.tests.unlogged;

import io.optimist.stm.Atomic;
import io.optimist.stm.Untracked;
import io.optimist.tests.harness.Cell;

/** Money that moves among a field, an element, a static field and an object that is replaced. */
final class Purse {
  private static int banked;

  private final double[] pockets = new double[16];
  private final Cell[] boxes = {new Cell()};
  private int loose = 100;

  private Purse() {}

  /** Takes the place of the previous purse, whose bank account it shares. */
  static Purse next() {
    banked = 0;
    return new Purse();
  }

  @Atomic
  double total() {
    return loose + pockets[0] + boxes[0].value + banked + pockets[15];
  }

  @Atomic
  void pocket(int index) {
    loose--;
    pockets[index]++;
  }

  @Atomic
  void bank() {
    pockets[0]--;
    banked++;
  }

  @Atomic
  Cell changeBox() {
    Cell old = boxes[0];
    boxes[0] = new Cell();
    boxes[0].value = old.value;
    return old;
  }

  /** Changes no version word. */
  @Atomic(irrevocable = true)
  void bankUntracked(Runnable halfway) {
    bankPlainly(halfway);
  }

  @Atomic
  void forgeAndThrow(Runnable halfway) {
    loose += 1_000;
    pockets[15] += 1_000;
    untracked(halfway);
    throw new IllegalStateException();
  }

  @Untracked
  private void bankPlainly(Runnable halfway) {
    loose--;
    halfway.run();
    banked++;
  }

  @Untracked
  private static void untracked(Runnable action) {
    action.run();
  }
}
