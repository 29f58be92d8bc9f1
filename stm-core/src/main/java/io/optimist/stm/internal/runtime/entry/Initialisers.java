package io.optimist.stm.internal.runtime.entry;

import io.optimist.stm.internal.runtime.abort.Doom;
import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.admission.ThreadContext;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import java.lang.StackWalker.StackFrame;
import java.util.Iterator;

/**
 * Atomic methods that a class initialiser calls while its thread is in a transaction. An
 * initialiser runs once, so their writes must outlive that transaction, and no conflict may be
 * thrown through them.
 *
 * <p>The enclosing attempt is therefore <em>displaced</em>: rolled back and taken off its thread.
 * Its frames keep the descriptor, which fails their next access, and it runs again afterwards.
 */
public final class Initialisers {
  private static final String INITIALISER = "<clinit>";

  private Initialisers() {}

  /** Displaces this thread's attempt, and returns true, unless it is irrevocable. */
  public static boolean makeWay() {
    ThreadContext thread = ThreadContext.current();
    Transaction enclosing = (Transaction) thread.running();
    if (enclosing == null || enclosing.serial.isIrrevocable()) {
      return false;
    }
    enclosing.status.clear();
    Error unused = enclosing.status.restart(Doom.DISPLACED);
    enclosing.writes.rollBack();
    enclosing.validator.acceptNothing();
    enclosing.displace(thread);
    thread.hasDisplaced = true;
    enclosing.leave();
    return true;
  }

  /** Called by a twin when an initialiser has returned to it. */
  public static void throwIfDisplaced() {
    ThreadContext thread = ThreadContext.current();
    if (thread.hasDisplaced) {
      throw Signal.INSTANCE;
    }
  }

  /** Returns whether this thread is inside the initialiser of the class or of a supertype. */
  public static boolean isRunningForSupertypeOf(Class<?> type) {
    return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .walk(
            stack ->
                stack.anyMatch(
                    frame ->
                        frame.getMethodName().equals(INITIALISER)
                            && frame.getDeclaringClass().isAssignableFrom(type)));
  }

  /** Returns whether a class initialiser lies between the caller's entry and the nearest twin. */
  static boolean isRunningInsideTransaction() {
    return StackWalker.getInstance().walk(stack -> findsInitialiser(stack.iterator()));
  }

  private static boolean findsInitialiser(Iterator<StackFrame> frames) {
    int twins = 0;
    while (frames.hasNext() && twins < 2) {
      StackFrame frame = frames.next();
      if (frame.getClassName().contains(AtomicMethod.TWIN_MARK)) {
        twins++;
      } else if (frame.getMethodName().equals(INITIALISER)) {
        return true;
      }
    }
    return false;
  }
}
