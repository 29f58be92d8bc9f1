package io.optimist.tests.unlogged;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.stm.Untracked;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.Race;
import java.util.function.Supplier;

/**
 * A program that prints what read-only methods answer, and whether an unlogged attempt was enough.
 */
class Readers {
  private static long shared = 1L << 40;

  private final boolean[] flags = {false, true};
  private byte small = -3;
  private char letter = 'x';
  private float share = 0.5f;
  private Integer boxed = 7;
  private Readers partner;
  private volatile int signal = 4;

  public static void main(String[] arguments) throws Exception {
    var plain = new Readers();
    var special =
        new Readers() {
          @Override
          int bonus() {
            return 2;
          }
        };
    show("kinds", () -> plain.kinds(2, 0.25));
    show("element", () -> plain.flag(1));
    show("out of bounds", () -> plain.flag(2));
    show("switch", () -> plain.pick(1) + plain.pick(50));
    show("throw", () -> plain.pick(-1));
    show("handler", plain::partnersLetter);
    show("helper", plain::withBonus);
    show("overridden helper", special::withBonus);
    show("volatile", plain::signal);
    show("loop", plain::flagsSet);
    show("inside a transaction", () -> Stm.atomic(plain::changeAndAsk));

    for (int i = 0; i < 100; i++) {
      special.withBonus();
    }
    show("beside a method that gives up", () -> plain.flag(0));

    var shelf = new Shelf();
    System.out.println(
        Counts.during(
            () ->
                Race.repeat(
                    10_000,
                    (id, random) -> {
                      shelf.contains(30);
                      plain.withBonus();
                    })));
  }

  private static void show(String name, Supplier<?> call) {
    var made = Interrupter.watch(call, step -> {});
    System.out.println(name + ": " + made.answer() + (made.attempted() ? "" : " unlogged"));
  }

  @Atomic
  double kinds(long factor, double term) {
    return Math.abs(small) * factor + letter + share + boxed + (shared >> 38) + term;
  }

  @Atomic
  boolean flag(int index) {
    return flags[index];
  }

  @Atomic
  String pick(int choice) {
    return switch (choice) {
      case 0, 1, 2 -> small < 0 ? "low" : "odd";
      case 50 -> "high";
      default -> throw new IllegalArgumentException("no choice " + choice);
    };
  }

  @Atomic
  char partnersLetter() {
    try {
      return partner.letter;
    } catch (NullPointerException e) {
      return letter;
    }
  }

  @Atomic
  int withBonus() {
    return small + bonus();
  }

  int bonus() {
    return 1;
  }

  @Atomic
  int signal() {
    return signal;
  }

  @Atomic
  int flagsSet() {
    int set = 0;
    for (boolean flag : flags) {
      set += flag ? 1 : 0;
    }
    return set;
  }

  int changeAndAsk() {
    small = 10;
    return askUntracked();
  }

  @Untracked
  private int askUntracked() {
    return withBonus();
  }
}
