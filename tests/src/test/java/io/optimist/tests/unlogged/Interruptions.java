package io.optimist.tests.unlogged;

import io.optimist.tests.harness.Race;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * A program that interrupts unlogged attempts with writers, and prints the name of each part that
 * held.
 */
final class Interruptions {
  private Interruptions() {}

  public static void main(String[] arguments) {
    shelf(
            new Interleavings<>(Shelf::new)
                .reader("get(30)", shelf -> shelf.get(30))
                .reader("around(35)", shelf -> shelf.around(35))
                .reader("countOf(20, 25)", shelf -> shelf.countOf(20, 25))
                .writer("take(10..20)", take(10, 20))
                .writer("take(20..40)", take(20, 40))
                .writer("block", Shelf::block)
                .writer("moveValue(30, 40)", shelf -> shelf.moveValue(30, 40))
                .writer("replace(20, 25)", shelf -> shelf.spoil(shelf.replace(20, 25), 20)))
        .check(2);
    shelf(new Interleavings<>(Shelf::new)).check(3);
    System.out.println("fixed keys");

    new Interleavings<>(Agenda::new)
        .reader("firstFrom(25)", agenda -> agenda.firstFrom(25))
        .reader("firstFrom(99)", agenda -> agenda.firstFrom(99))
        .writer("postponeAll", agenda -> agenda.postponeAll(17))
        .writer("addAfter(0)", agenda -> agenda.addAfter(0, 500))
        .writer("addAfter(3)", agenda -> agenda.addAfter(3, 100))
        .writer("takeAfter(0)", agenda -> spoil(agenda.takeAfter(0)))
        .writer("takeAfter(1)", agenda -> spoil(agenda.takeAfter(1)))
        .writer("takeAfter(2)", agenda -> spoil(agenda.takeAfter(2)))
        .check(2);
    System.out.println("changing keys");

    new Interleavings<>(Purse::next)
        .reader("total", Purse::total)
        .writer("pocket(0)", purse -> purse.pocket(0))
        .writer("pocket(15)", purse -> purse.pocket(15))
        .writer("bank", Purse::bank)
        .writer("changeBox", purse -> purse.changeBox().value = 1_000)
        .writer("bankUntracked", purse -> purse.bankUntracked(() -> {}))
        .check(2);
    System.out.println("single reads");

    overlap(Purse::bankUntracked);
    overlap(Purse::forgeAndThrow);
    System.out.println("unfinished writers");

    circle();
    System.out.println("circle");
  }

  private static Interleavings<Shelf> shelf(Interleavings<Shelf> cases) {
    return cases
        .reader("contains(35)", shelf -> shelf.contains(Shelf.GHOST))
        .reader("contains(40)", shelf -> shelf.contains(40))
        .writer("add(25)", shelf -> shelf.add(25))
        .writer("take(10)", take(10, 10))
        .writer("take(20)", take(20, 20))
        .writer("take(30)", take(30, 30))
        .writer("take(40)", take(40, 40));
  }

  private static Consumer<Shelf> take(int low, int high) {
    return shelf -> shelf.spoil(shelf.take(low, high), high);
  }

  private static void spoil(Agenda.Entry entry) {
    if (entry != null) {
      entry.time = 26;
      entry.next = null;
    }
  }

  /** Has a writer stand halfway from each step of an unlogged attempt until the next. */
  private static void overlap(BiConsumer<Purse, Runnable> writer) {
    int steps = Interrupter.rested(Purse.next()::total).steps();
    for (int first = 0; first < steps; first++) {
      var purse = Purse.next();
      var halfway = new CountDownLatch(2);
      var onwards = new CountDownLatch(2);
      var writing = new Future<?>[1];
      Runnable pause =
          () -> {
            meet(halfway);
            meet(onwards);
          };
      Runnable release =
          () -> {
            if (onwards.getCount() > 0) {
              meet(onwards);
              Race.finish(writing[0]);
            }
          };
      int start = first;
      Interrupter.rested(purse::total);
      var made =
          Interrupter.watch(
              purse::total,
              step -> {
                if (step == start) {
                  writing[0] = Race.start(() -> ignoreItsException(writer, purse, pause));
                  meet(halfway);
                } else if (step > start) {
                  release.run();
                }
              });
      release.run();
      if (!made.answer().equals(100.0)) {
        throw new AssertionError("A writer from step " + first + " made the total " + made);
      }
    }
  }

  private static void ignoreItsException(
      BiConsumer<Purse, Runnable> writer, Purse purse, Runnable pause) {
    try {
      writer.accept(purse, pause);
    } catch (IllegalStateException expected) {
      // It is there to be rolled back.
    }
  }

  private static void meet(CountDownLatch latch) {
    try {
      Race.meet(latch);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** The unlogged attempt stands on nodes that their new owner makes a ring of. */
  private static void circle() {
    var shelf = new Shelf();
    Interrupter.rested(() -> shelf.contains(40));
    var made =
        Interrupter.watch(
            () -> shelf.contains(40),
            step -> {
              if (step == 2) {
                Shelf.Node first = shelf.take(10, 30);
                first.next.next.next = first.next;
              }
            });
    if (!made.answer().equals(true) || made.steps() < 1_000) {
      throw new AssertionError("In a ring: " + made);
    }
  }
}
