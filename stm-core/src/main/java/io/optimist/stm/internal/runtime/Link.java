package io.optimist.stm.internal.runtime;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** A field that relaxed searches follow, with the key and the order that they stop by. */
public final class Link {
  /** The order of numbers, boxed or not. */
  public static final String NUMERIC_ORDER = "numeric";

  /** Where a field of a node lies. Fields with equal shapes are the same field. */
  public static final class Field {
    final long offset;
    final int shape;
    final boolean isFinal;

    public Field(long offset, int shape, boolean isFinal) {
      this.offset = offset;
      this.shape = shape;
      this.isFinal = isFinal;
    }
  }

  /** The link itself or, in a skip list, the array of links. */
  final Field next;

  final Field key;
  final boolean descending;

  /** Names the comparison. All relaxed searches along one link must agree on it. */
  final String order;

  /** The type of the array of links, if there is one. */
  final @Nullable WeakReference<Class<?>> arrayType;

  /** Read by every search that forgets nodes, and moved as {@link LinkWrites} says. */
  final Words.Standalone epoch = new Words.Standalone();

  /** Set when a node turns out to override a getter that the agent saw through. */
  boolean abandoned;

  public Link(
      Field next, Field key, boolean descending, String order, @Nullable Class<?> arrayType) {
    this.next = next;
    this.key = key;
    this.descending = descending;
    this.order = order;
    this.arrayType = arrayType == null ? null : new WeakReference<>(arrayType);
  }

  boolean hasSameOrderAs(Link other) {
    return key.shape == other.key.shape
        && descending == other.descending
        && order.equals(other.order);
  }

  /** Returns whether two keys are of a type whose order the runtime knows, and are in order. */
  boolean isKnownOrder(@Nullable Object first, @Nullable Object second) {
    if (!order.equals("compareTo") && !order.equals(NUMERIC_ORDER)) {
      return false;
    }
    Object low = descending ? second : first;
    Object high = descending ? first : second;
    return (low instanceof Integer small && high instanceof Integer large && small <= large)
        || (low instanceof Long less && high instanceof Long more && less <= more)
        || (low instanceof String early
            && high instanceof String late
            && early.compareTo(late) <= 0);
  }

  boolean mayHoldLinks(Object array) {
    Class<?> type = arrayType == null ? null : arrayType.get();
    return type != null && type.isInstance(array);
  }
}
