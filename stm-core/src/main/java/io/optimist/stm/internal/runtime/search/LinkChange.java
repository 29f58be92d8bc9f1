package io.optimist.stm.internal.runtime.search;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.log.UndoLog;
import io.optimist.stm.internal.runtime.word.Shape;
import org.jspecify.annotations.Nullable;

/**
 * What a write to a searched link or key means for a search that has forgotten the nodes behind it.
 * Let the link have changed from {@code old} to {@code now}.
 */
enum LinkChange {
  /**
   * The search stays right: {@code old} is null, so none went past it, or {@code now} is a new node
   * of the same class that leads to {@code old} and whose key does not come after that of {@code
   * old}, so the search would have passed it too.
   */
  HARMLESS,

  /**
   * {@code now} is what {@code old} leads to. Only a search that stands on {@code old} is wrong.
   */
  UNLINK,

  /** {@code old} is the last node, and {@code now} a new one before it, in any order. Likewise. */
  BEFORE_LAST,

  /** Anything else, and any change to a key. Every search along the link may be wrong. */
  RESHAPE;

  /** How a committer reads the mutable parts of the nodes around a change. */
  interface Reader {
    @Nullable Object reference(Object holder, long offset, int shape);

    long bits(Object holder, long offset, int shape);

    /** Returns whether a search of this attempt for the first key stopped at the second. */
    boolean sawInOrder(Link link, Object first, Object second);
  }

  /** Classifies an entry of the undo log. */
  static LinkChange of(Link link, Logs logs, int entry, Reader reader) {
    UndoLog undo = logs.undo;
    int shape = undo.shape(entry);
    if (!concerns(link, undo, entry) || !undo.differs(entry)) {
      return HARMLESS;
    }
    if (link.arrayType == null ? shape != link.next.shape : Shape.scheme(shape) != Shape.ELEMENT) {
      return RESHAPE;
    }
    Object old = undo.oldReference(entry);
    if (old == null) {
      return HARMLESS;
    }
    long offset = undo.offset(entry);
    Object now = Memory.getReference(undo.holder(entry), offset);
    boolean inserted = false;
    if (now != null && isFresh(link, now, logs)) {
      Object nowLinks = linkHolder(link, now, offset, reader);
      inserted = nowLinks != null && reader.reference(nowLinks, offset, shape) == old;
      if (inserted && now.getClass() == old.getClass() && isInOrder(link, now, old, reader)) {
        return HARMLESS;
      }
    }
    Object oldLinks = linkHolder(link, old, offset, reader);
    if (oldLinks == null) {
      return RESHAPE;
    }
    Object after = reader.reference(oldLinks, offset, shape);
    return after == now ? UNLINK : inserted && after == null ? BEFORE_LAST : RESHAPE;
  }

  /** Returns what holds a node's link at {@code offset}, or null if its array is too short. */
  static @Nullable Object linkHolder(Link link, Object node, long offset, Reader reader) {
    if (link.arrayType == null) {
      return node;
    }
    Object[] links = (Object[]) reference(node, link.next, reader);
    return links != null && Memory.elementIndex(Memory.REFERENCE, offset) < links.length
        ? links
        : null;
  }

  static boolean concerns(Link link, UndoLog undo, int entry) {
    return undo.isShared(entry) && link.isMadeOf(undo.holder(entry), undo.shape(entry));
  }

  /** A node with only final fields is not recorded as fresh, but a fresh array in one shows it. */
  private static boolean isFresh(Link link, Object node, Logs logs) {
    if (link.arrayType == null || !link.next.isFinal) {
      return logs.fresh.isFresh(node, link.next.shape);
    }
    Object links = Memory.getReference(node, link.next.offset);
    return links != null && logs.fresh.isFresh(links, Shape.ELEMENT);
  }

  private static boolean isInOrder(Link link, Object first, Object second, Reader reader) {
    Link.Field key = link.key;
    int kind = Shape.kind(key.shape);
    if (kind == Memory.REFERENCE) {
      Object firstKey = reference(first, key, reader);
      Object secondKey = reference(second, key, reader);
      return firstKey != null
          && secondKey != null
          && (link.isKnownOrder(firstKey, secondKey)
              || ((link.ordersNaturally(firstKey, secondKey) || link.hasOneComparator())
                  && reader.sawInOrder(link, firstKey, secondKey)));
    }
    long low = bits(link.descending ? second : first, key, reader);
    long high = bits(link.descending ? first : second, key, reader);
    // Floating-point keys must differ: -0.0 equals 0.0 by one comparison and not by the other.
    return switch (kind) {
      case Memory.FLOAT -> Float.intBitsToFloat((int) low) < Float.intBitsToFloat((int) high);
      case Memory.DOUBLE -> Double.longBitsToDouble(low) < Double.longBitsToDouble(high);
      default -> link.isInOrder(low, high);
    };
  }

  private static @Nullable Object reference(Object node, Link.Field field, Reader reader) {
    return field.isFinal
        ? Memory.getReference(node, field.offset)
        : reader.reference(node, field.offset, field.shape);
  }

  private static long bits(Object node, Link.Field field, Reader reader) {
    return field.isFinal
        ? Memory.getBits(node, field.offset, Shape.kind(field.shape))
        : reader.bits(node, field.offset, field.shape);
  }
}
