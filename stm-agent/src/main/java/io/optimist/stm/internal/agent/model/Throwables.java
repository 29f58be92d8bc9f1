package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.word.Shape;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;

/** The changes to an exception that are harmless if it is new, but reach beyond its fields. */
public final class Throwables {
  private static final long SUPPRESSED =
      Memory.fieldOffset(Throwable.class, "suppressedExceptions");
  private static final MethodHandle SET_STACK_TRACE =
      Originals.find(Throwable.class, "setStackTrace", void.class, StackTraceElement[].class);

  private Throwables() {}

  @Hidden
  public static void addSuppressed(Throwable thrown, Throwable other, Transaction transaction) {
    if (!OwnObjects.prepareToChange(thrown, transaction)) {
      transaction.beforeEffect("java.lang.Throwable#addSuppressed");
    } else if (!transaction.fresh.isFreeToWrite(thrown, Shape.HASHED)
        && Memory.getReference(thrown, SUPPRESSED) instanceof ArrayList<?> saved) {
      Memory.putReference(thrown, SUPPRESSED, new ArrayList<>(saved)); // An undo needs it as it is.
    }
    thrown.addSuppressed(other);
  }

  @Hidden
  public static void setStackTrace(
      Throwable thrown, StackTraceElement[] trace, Transaction transaction) throws Throwable {
    StackTraceElement[] copy = (StackTraceElement[]) Copies.cloneArray(trace, transaction);
    if (!OwnObjects.prepareToChange(thrown, transaction)) {
      transaction.beforeEffect("java.lang.Throwable#setStackTrace");
    }
    SET_STACK_TRACE.invokeExact(thrown, copy);
  }
}
