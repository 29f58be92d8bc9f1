package io.optimist.stm.internal.runtime.scope;

import java.nio.Buffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The arrays and buffers that an unlogged call has passed to the callbacks that are now running.
 *
 * <p>The JDK's count of what such a buffer holds stays, so what a callback fills it with has to
 * stay too. Otherwise a stream would go on to deliver bytes that nobody ever gave it.
 */
final class LentBuffers {
  /** The innermost last. */
  private final List<@Nullable Object> lent = new ArrayList<>();

  void push(@Nullable Object buffer) {
    lent.add(buffer);
  }

  /** Returns whether any is left. */
  boolean pop() {
    lent.remove(lent.size() - 1);
    return !lent.isEmpty();
  }

  boolean includes(Object holder) {
    for (int i = 0; i < lent.size(); i++) {
      Object each = lent.get(i);
      if (each == holder
          || (each instanceof Buffer buffer && buffer.hasArray() && buffer.array() == holder)) {
        return true;
      }
    }
    return false;
  }
}
