package io.optimist.stm.internal.runtime.log;

import java.lang.ref.WeakReference;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/**
 * The large array that a log has last given up, for as long as the collector leaves it. Growing a
 * new one would cost the next large transaction several times what filling it does.
 *
 * @param <A> the type of the array
 */
public final class SpareArray<A> {
  private @Nullable WeakReference<A> spare;

  /** Takes an array that holds no object and is not in use. */
  public void keep(A array) {
    if (Array.getLength(array) > LogArrays.LARGE) {
      spare = new WeakReference<>(array);
    }
  }

  /** Returns whether {@link #copyOf} is likely to need no new array for that length. */
  public boolean covers(int length) {
    A array = spare == null ? null : spare.get();
    return array != null && Array.getLength(array) >= length;
  }

  /** Returns an array of that length or more, which starts with {@code count} of the elements. */
  @SuppressWarnings("unchecked") // It has the class of the original.
  public A copyOf(A original, int count, int length) {
    A copy = spare == null || length <= LogArrays.LARGE ? null : spare.get();
    if (copy == null || Array.getLength(copy) < length) {
      copy = (A) Array.newInstance(original.getClass().getComponentType(), length);
    } else {
      spare = null;
    }
    System.arraycopy(original, 0, copy, 0, count);
    return copy;
  }
}
