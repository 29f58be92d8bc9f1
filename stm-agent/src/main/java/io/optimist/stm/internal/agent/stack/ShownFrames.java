package io.optimist.stm.internal.agent.stack;

import io.optimist.stm.internal.agent.bytecode.TwinNames;
import io.optimist.stm.internal.jit.Hidden;
import java.lang.StackWalker.StackFrame;
import java.util.Spliterator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The frames of a walk that the program sees. Like the JDK's, they are fetched on demand. */
final class ShownFrames implements Spliterator<StackFrame>, Consumer<StackFrame> {
  private final Spliterator<StackFrame> frames;
  private final boolean classOnly;
  private final FrameFilter filter = new FrameFilter();
  private @Nullable StackFrame next;

  ShownFrames(Spliterator<StackFrame> frames, boolean classOnly) {
    this.frames = frames;
    this.classOnly = classOnly;
  }

  /** Returns what is shown for the next frame of a stack, or null for nothing. */
  static @Nullable StackFrame show(StackFrame frame, FrameFilter filter, boolean classOnly) {
    StackFrame shown = show(frame, filter);
    return shown != null && classOnly ? new ClassOnlyFrame(shown) : shown;
  }

  private static @Nullable StackFrame show(StackFrame frame, FrameFilter filter) {
    String className = frame.getClassName();
    if (!TwinNames.isTwin(className)) {
      return filter.showsOrdinary(className, frame.getMethodName()) ? frame : null;
    }
    return filter.showsTwin(className, frame.getMethodName(), frame.getLineNumber())
        ? new OriginalFrame(frame)
        : null;
  }

  @Override
  public void accept(StackFrame frame) {
    next = show(frame, filter, classOnly);
  }

  @Override
  @Hidden
  public boolean tryAdvance(Consumer<? super StackFrame> action) {
    while (frames.tryAdvance(this)) {
      if (next != null) {
        action.accept(next);
        return true;
      }
    }
    return false;
  }

  @Override
  public @Nullable Spliterator<StackFrame> trySplit() {
    return null;
  }

  @Override
  public long estimateSize() {
    return frames.estimateSize();
  }

  @Override
  public int characteristics() {
    return frames.characteristics();
  }
}
