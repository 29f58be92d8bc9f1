package io.optimist.stm.internal.runtime;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.spi.RelaxingPolicy;
import org.jspecify.annotations.Nullable;

/**
 * Looks, at commit, at each change to a link or key that relaxed searches depend on.
 *
 * <p>Let a link have changed from {@code old} to {@code now}. A search that has passed {@code old}
 * has forgotten that link, and stays right in these cases:
 *
 * <ul>
 *   <li>{@code old} is null, so no search went past it.
 *   <li>{@code now} is a new node that leads to {@code old} and whose key does not come after that
 *       of {@code old}, so the search would have passed it too.
 *   <li>{@code now} is what {@code old} leads to. Then {@code old} is retired: locked, for the sake
 *       of searches that stand on it. A last node with a new one before it is treated alike.
 * </ul>
 *
 * Any other change, and any change to a key, locks the link's epoch.
 *
 * <p>Under a policy that relaxes nothing, only a {@link Glance} forgets nodes. No lock is taken for
 * its sake, since that would abort attempts with no real conflict. The epoch counts instead: one
 * for each node unlinked, and two for any other change that is not among the first two cases.
 */
final class LinkWrites {
  private static final int RESHAPING = 2;

  private LinkWrites() {}

  static void protectSearches(Transaction transaction) {
    UndoLog undo = transaction.undo;
    for (Link link : Links.all()) {
      for (int entry = 0; entry < undo.size(); entry++) {
        if (concerns(link, undo, entry)
            && undo.differs(entry)
            && !isLocalChange(transaction, link, entry)) {
          Choices.POLICY.prepareWrite(transaction, link.epoch, Words.EMBEDDED_OFFSET);
          break;
        }
      }
    }
  }

  /** Called with the locks held. It makes no tracked read, and so cannot abort. */
  static void warnGlances(Transaction transaction) {
    UndoLog undo = transaction.undo;
    for (Link link : Links.all()) {
      int weight = 0;
      for (int entry = 0; entry < undo.size() && weight < RESHAPING; entry++) {
        if (concerns(link, undo, entry) && undo.differs(entry)) {
          weight += weigh(transaction, link, entry);
        }
      }
      if (weight > 0) {
        Memory.addLong(link.epoch, Words.EMBEDDED_OFFSET, weight);
      }
    }
  }

  private static int weigh(Transaction transaction, Link link, int entry) {
    UndoLog undo = transaction.undo;
    Link.Field next = link.next;
    if (undo.shape(entry) != next.shape) {
      return RESHAPING;
    }
    Object old = undo.oldReference(entry);
    Object now = Memory.getReference(undo.holder(entry), next.offset);
    if (old == null
        || (now != null
            && link.key.isFinal
            && Shape.kind(link.key.shape) != Memory.REFERENCE
            && transaction.births.isFresh(now, next.shape)
            && Memory.getReference(now, next.offset) == old
            && isInOrder(transaction, link, now, old))) {
      return 0;
    }
    return Memory.getReference(old, next.offset) == now
            && Search.isOldEnough(old, next.offset, next.shape, transaction.snapshot)
        ? 1
        : RESHAPING;
  }

  private static boolean concerns(Link link, UndoLog undo, int entry) {
    int shape = undo.shape(entry);
    return undo.isShared(entry)
        && (shape == link.next.shape
            || shape == link.key.shape
            || (Shape.scheme(shape) == Shape.ELEMENT && link.mayHoldLinks(undo.holder(entry))));
  }

  /** Returns whether the change has one of the harmless shapes, having locked what that needs. */
  private static boolean isLocalChange(Transaction transaction, Link link, int entry) {
    UndoLog undo = transaction.undo;
    int shape = undo.shape(entry);
    boolean inArray = link.arrayType != null;
    if (inArray ? Shape.scheme(shape) != Shape.ELEMENT : shape != link.next.shape) {
      return false;
    }
    Object old = undo.oldReference(entry);
    if (old == null) {
      return true;
    }
    long offset = undo.offset(entry);
    Object now = Memory.getReference(undo.holder(entry), offset);
    boolean inserted = false;
    if (now != null && transaction.births.isFresh(now, link.next.shape)) {
      Object nowLinks = linkHolder(transaction, link, now, offset);
      inserted = nowLinks != null && Reads.reference(nowLinks, offset, shape, transaction) == old;
      if (inserted && isInOrder(transaction, link, now, old)) {
        return true;
      }
    }
    Object oldLinks = linkHolder(transaction, link, old, offset);
    if (oldLinks == null) {
      return false;
    }
    Object after = Reads.reference(oldLinks, offset, shape, transaction);
    if (after != now && !(inserted && after == null)) {
      return false;
    }
    Object wordHolder = Words.holder(oldLinks, shape);
    long wordOffset = Words.offset(oldLinks, offset, shape);
    Choices.POLICY.prepareWrite(transaction, wordHolder, wordOffset);
    ((RelaxingPolicy) Choices.POLICY).retire(transaction, wordHolder, wordOffset);
    return true;
  }

  /** Returns what holds a node's link at {@code offset}, or null if its array is too short. */
  private static @Nullable Object linkHolder(
      Transaction transaction, Link link, Object node, long offset) {
    if (link.arrayType == null) {
      return node;
    }
    Object[] links = (Object[]) reference(transaction, node, link.next);
    return links != null && Memory.elementIndex(Memory.REFERENCE, offset) < links.length
        ? links
        : null;
  }

  private static boolean isInOrder(
      Transaction transaction, Link link, Object first, Object second) {
    Link.Field key = link.key;
    int kind = Shape.kind(key.shape);
    if (kind == Memory.REFERENCE) {
      Object firstKey = reference(transaction, first, key);
      Object secondKey = reference(transaction, second, key);
      return transaction.search.witnesses.contains(link, firstKey, secondKey)
          || link.isKnownOrder(firstKey, secondKey);
    }
    long low = bits(transaction, link.descending ? second : first, key);
    long high = bits(transaction, link.descending ? first : second, key);
    // Floating-point keys must differ: -0.0 equals 0.0 by one comparison and not by the other.
    return switch (kind) {
      case Memory.FLOAT -> Float.intBitsToFloat((int) low) < Float.intBitsToFloat((int) high);
      case Memory.DOUBLE -> Double.longBitsToDouble(low) < Double.longBitsToDouble(high);
      default -> low <= high;
    };
  }

  private static @Nullable Object reference(
      Transaction transaction, Object node, Link.Field field) {
    return field.isFinal
        ? Memory.getReference(node, field.offset)
        : Reads.reference(node, field.offset, field.shape, transaction);
  }

  private static long bits(Transaction transaction, Object node, Link.Field field) {
    return field.isFinal
        ? Memory.getBits(node, field.offset, Shape.kind(field.shape))
        : Reads.bits(node, field.offset, field.shape, transaction);
  }
}
