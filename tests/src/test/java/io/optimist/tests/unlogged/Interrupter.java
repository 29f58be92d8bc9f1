package io.optimist.tests.unlogged;

import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import io.optimist.stm.internal.runtime.setup.Observer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * Runs code between the steps of an unlogged attempt: before each of its reads, and before its
 * checks. A unlogged attempt is no transaction, so its own thread can commit others there.
 */
public final class Interrupter extends Observer {
  /**
   * What a call returned, how many steps its unlogged attempts took, and whether it needed an
   * attempt.
   */
  record Call(Object answer, int steps, boolean attempted) {}

  private static volatile Thread watched;
  private static IntConsumer atStep;
  private static int steps;
  private static boolean attempted;

  static Call watch(Supplier<?> call, IntConsumer interruption) {
    atStep = interruption;
    steps = 0;
    attempted = false;
    watched = Thread.currentThread();
    Object answer;
    try {
      answer = call.get();
    } catch (RuntimeException thrown) {
      answer = thrown.getClass().getSimpleName();
    } finally {
      watched = null;
    }
    return new Call(answer, steps, attempted);
  }

  /**
   * Makes a call that must have an unlogged attempt, until this thread's unlogged attempts have
   * stopped resting.
   */
  static Call rested(Supplier<?> call) {
    for (int tries = 0; tries < 5_000; tries++) {
      Call made = watch(call, step -> {});
      if (!made.attempted()) {
        return made;
      }
    }
    throw new AssertionError("No unlogged attempt ever committed");
  }

  @Override
  public boolean allowsUnloggedAttempts() {
    return true;
  }

  @Override
  public void began(AtomicMethod method) {
    if (Thread.currentThread() == watched) {
      attempted = true;
    }
  }

  @Override
  public void beforeRead(Object holder, long offset, int shape) {
    step();
  }

  @Override
  public void beforeCommit() {
    step();
  }

  private static void step() {
    if (Thread.currentThread() == watched && !attempted) {
      watched = null;
      atStep.accept(steps++);
      watched = Thread.currentThread();
    }
  }
}
