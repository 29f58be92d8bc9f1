package io.optimist.stm.internal.runtime.entry;

import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.admission.History;
import io.optimist.stm.internal.runtime.admission.ThreadContext;
import io.optimist.stm.internal.runtime.attempt.SuspendedAttempt;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import io.optimist.stm.internal.runtime.log.WrittenValues;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import java.lang.StackWalker.StackFrame;
import java.util.Iterator;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs what has to run once, whatever becomes of the attempt that sets it off: the initialiser of a
 * class, the initial value of a thread-local variable or a class value, and a class loader that a
 * twin needs for linking. Its writes stay, what it makes is shared, and no conflict is thrown
 * through it.
 *
 * <p>An attempt that can be undone is {@linkplain SuspendedAttempt suspended} meanwhile, and an
 * atomic method that the initialiser calls displaces it. An irrevocable one is alone, so there such
 * a method is an inner one that is committed at once.
 *
 * <p>Twins come here before they start an initialiser. Untracked code does not, so an atomic method
 * that is called from inside a transaction looks for an initialiser on its stack.
 */
public final class Initialisers {
  private static final String CLASS_INITIALISER = "<clinit>";

  private Initialisers() {}

  /** An initialiser, with whatever leads to it. */
  public interface Task {
    @Nullable Object run() throws Throwable;
  }

  /** Initialises a class, or waits for the thread that is doing so. */
  @Hidden
  public static void initialise(Class<?> type) throws Throwable {
    if (!Classes.isInitialized(type)) {
      run(type, new ClassTask(type));
    }
  }

  /**
   * Runs the task outside this thread's attempt, and throws if that has to start again.
   *
   * @param initialised stands for the task in later attempts
   */
  @Hidden
  public static @Nullable Object run(Object initialised, Task task) throws Throwable {
    ThreadContext thread = ThreadContext.current();
    Transaction transaction = (Transaction) thread.running();
    if (transaction == null) {
      throw Signal.INSTANCE; // Untracked code has had it displaced.
    }
    transaction.status.throwIfDoomed();
    if (!(initialised instanceof Class<?> type) || type.getClassLoader() != null) {
      transaction.scopes.monitors.beforeUntrackedCode(null);
    }
    History history = historyOf(transaction, thread);
    Throwable failure = history.takeFailure(initialised);
    if (failure != null) {
      throw failure;
    }
    Overlap overlap = new Overlap(new WrittenValues(transaction.logs.undo), history, initialised);
    SuspendedAttempt suspended =
        mayBeDisplaced(transaction, history)
            ? SuspendedAttempt.of(transaction, thread, overlap)
            : null;
    Object result = null;
    try {
      result = task.run();
    } catch (Throwable thrown) {
      failure = thrown;
    }
    boolean resumed = suspended == null || suspended.end();
    if (failure != null && !(failure instanceof VirtualMachineError)) {
      history.addFailure(initialised, failure);
    }
    if (!resumed) {
      throw Signal.INSTANCE;
    }
    if (overlap.keep()) {
      transaction.beforeEffect("an initialiser that overwrote what the transaction wrote");
      history.forbidRestart(null);
    }
    if (failure != null) {
      throw failure;
    }
    return result;
  }

  /** Returns the initialiser that lies between the calling entry point and the nearest twin. */
  static @Nullable StackFrame onStack() {
    return StackWalker.getInstance().walk(stack -> findInitialiser(stack.iterator())).orElse(null);
  }

  /** Runs an atomic method that this initialiser has called, as a transaction of its own. */
  @Hidden
  static @Nullable Object call(
      StackFrame initialiser, CallableMethod method, @Nullable Object[] arguments)
      throws Throwable {
    ThreadContext thread = ThreadContext.current();
    SuspendedAttempt suspended = (SuspendedAttempt) thread.suspension;
    if (suspended == null) {
      Transaction enclosing = (Transaction) Objects.requireNonNull(thread.running());
      if (!mayBeDisplaced(enclosing, historyOf(enclosing, thread))) {
        return commitWithin(enclosing, method, arguments);
      }
      suspended = SuspendedAttempt.of(enclosing, thread, Overlap.UNKNOWN);
    }
    if (suspended.displace() && !initialiser.getMethodName().equals(CLASS_INITIALISER)) {
      historyOf(suspended.transaction(), thread).displacedByValue();
    }
    thread.suspension = null;
    thread.abandonHistory(); // The displaced transaction may have it.
    try {
      return Entries.runApart(method, arguments);
    } finally {
      thread.suspension = suspended;
    }
  }

  @Hidden
  private static @Nullable Object commitWithin(
      Transaction enclosing, CallableMethod method, @Nullable Object[] arguments) throws Throwable {
    enclosing.beforeEffect("an initialiser that calls " + method.name());
    enclosing.nesting.settle();
    WrittenValues written = new WrittenValues(enclosing.logs.undo);
    int level = enclosing.logs.enterSavepoint(false);
    try {
      return Entries.runInner(enclosing, method, arguments);
    } finally {
      enclosing.logs.commitSavepoint(level);
      written.keepOverwritten();
    }
  }

  private static boolean mayBeDisplaced(Transaction transaction, History history) {
    return !transaction.serial.isIrrevocable() && history.mayBeDisplaced();
  }

  /**
   * Gives the transaction a history that is its alone, and may therefore hold the user's objects.
   */
  private static History historyOf(Transaction transaction, ThreadContext thread) {
    History history = transaction.history();
    if (history == null) {
      history = new History();
      transaction.setHistory(history);
    }
    thread.abandonHistory();
    return history;
  }

  private static Optional<StackFrame> findInitialiser(Iterator<StackFrame> frames) {
    int twins = 0;
    while (frames.hasNext() && twins < 2) {
      StackFrame frame = frames.next();
      if (frame.getClassName().contains(AtomicMethod.TWIN_MARK)) {
        twins++;
      } else if (frame.getMethodName().equals(CLASS_INITIALISER)
          || frame.getMethodName().equals("loadClass")
          || frame.getClassName().equals("java.lang.ClassValue")
          || (frame.getClassName().equals("java.lang.ThreadLocal")
              && frame.getMethodName().equals("setInitialValue"))) {
        return Optional.of(frame);
      }
    }
    return Optional.empty();
  }

  /**
   * The locations that both the attempt and the initialiser write. Undoing them would lose the
   * initialiser's write, and keeping them would have the next attempt repeat its own.
   */
  private record Overlap(WrittenValues written, History history, Object initialised)
      implements Runnable {
    /** For an initialiser that untracked code has started, whose plain writes are that code's. */
    static final Runnable UNKNOWN = () -> {};

    /** Returns whether there are any. They stay, and so the transaction cannot start again. */
    boolean keep() {
      if (!written.anyOverwritten()) {
        return false;
      }
      written.keepOverwritten();
      history.forbidRestart(
          "the initialiser of "
              + (initialised instanceof Class<?> type ? type.getName() : "a ThreadLocal")
              + " overwrote, outside any transaction, what it had written. Have the initialiser"
              + " make that write in an @Atomic method, or run it before the transaction");
      return true;
    }

    @Override
    public void run() {
      keep();
    }
  }

  private static final class ClassTask implements Task {
    private final Class<?> type;

    ClassTask(Class<?> type) {
      this.type = type;
    }

    @Override
    @Hidden
    public @Nullable Object run() {
      Classes.initialize(type);
      return null;
    }
  }
}
