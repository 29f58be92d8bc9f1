package io.optimist.stm.internal.lab.schedules.step;

import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import io.optimist.stm.internal.runtime.setup.Observer;
import io.optimist.stm.spi.AbortCause;
import java.util.function.Supplier;

/** The JVM's one observer. It passes each call to the {@link Recorder} of the calling thread. */
public final class Tap extends Observer {
  private static final Observer NOBODY = new Observer();
  private static final ThreadLocal<Observer> LISTENER = ThreadLocal.withInitial(() -> NOBODY);

  /** Runs {@code call} with {@code listener} hearing what this thread does. */
  static <T> T listen(Observer listener, Supplier<T> call) {
    LISTENER.set(listener);
    try {
      return call.get();
    } finally {
      LISTENER.set(NOBODY);
    }
  }

  @Override
  public void began(AtomicMethod method) {
    LISTENER.get().began(method);
  }

  @Override
  public void beforeRead(Object holder, long offset, int shape) {
    LISTENER.get().beforeRead(holder, offset, shape);
  }

  @Override
  public void beforeWrite(Object holder, long offset, int shape) {
    LISTENER.get().beforeWrite(holder, offset, shape);
  }

  @Override
  public void sharedWrite(boolean compareAndSet) {
    LISTENER.get().sharedWrite(compareAndSet);
  }

  @Override
  public void waiting() {
    LISTENER.get().waiting();
  }

  @Override
  public void aborted(AtomicMethod method, AbortCause cause) {
    LISTENER.get().aborted(method, cause);
  }

  @Override
  public void wentIrrevocable(AtomicMethod method, String call) {
    LISTENER.get().wentIrrevocable(method, call);
  }

  @Override
  public void beforeCommit() {
    LISTENER.get().beforeCommit();
  }

  @Override
  public void committed(AtomicMethod method, boolean relaxed) {
    LISTENER.get().committed(method, relaxed);
  }
}
