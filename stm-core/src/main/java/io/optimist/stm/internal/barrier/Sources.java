package io.optimist.stm.internal.barrier;

import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.setup.Setup;
import org.jspecify.annotations.Nullable;

/** What twins call, for an observer that traces accesses to the user's lines and fields. */
public final class Sources {
  public static final boolean ARE_TRACED = Setup.OBSERVER.tracesSources();

  private Sources() {}

  /** Returns the line that the application's code was at before. */
  @Hidden
  public static int reach(int line) {
    return Setup.OBSERVER.reached(line);
  }

  /** Stands in for {@link Fields#getReference}. */
  @Hidden
  public static @Nullable Object getReference(@Nullable Object holder, long place) {
    int shape = Fields.shapeAt(place);
    Setup.OBSERVER.beforeUntrackedRead(Fields.toRead(holder, shape), Fields.offsetAt(place), shape);
    return Fields.getReference(holder, place);
  }
}
