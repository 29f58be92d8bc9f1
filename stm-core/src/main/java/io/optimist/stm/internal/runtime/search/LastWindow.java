package io.optimist.stm.internal.runtime.search;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.runtime.log.LockLog;
import io.optimist.stm.internal.runtime.log.LogArrays;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.log.ReadLog;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.internal.runtime.word.Clock;
import io.optimist.stm.internal.runtime.word.Words;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The place where the attempt's latest search stopped, with the values of its links, if the list's
 * nodes are <em>confined</em>: no code touches one outside a transaction. It lets the attempt
 * outlive a change to that place in two ways.
 *
 * <ul>
 *   <li>An attempt that only reads takes effect <em>in hindsight</em>, at an instant when the link
 *       still held. All that it read before the search must hold now, and so held then.
 *   <li>Any other goes on if the links have their old values, in nodes that are not marked. A new
 *       search would stop in the same place.
 * </ul>
 *
 * Both need that nothing has been read since the search began but the two nodes. Any other object
 * may have been handed over by the change, and written to with no trace in its version word.
 */
@Contended
final class LastWindow {
  /** The node whose link the search read last, the one that this led to, and the one after that. */
  private static final int FIRST = 0;

  private static final int SECOND = 1;
  private static final int THIRD = 2;
  private static final int SLOTS = 4;

  /** Stands for a value that was too new to be had. */
  private static final Object UNKNOWN = new Object();

  private final ReadLog reads;
  private final LockLog locks;
  private final ReadValidator validator;

  /** As of the snapshot. The first is null unless there is a window. */
  private @Nullable Object[] nodes = new Object[SLOTS];

  private int linkNumber;
  private long linkOffset;

  /** Where the first node's entry lies in the read log. */
  private long mark;

  LastWindow(Logs logs, ReadValidator validator) {
    reads = logs.reads;
    locks = logs.locks;
    this.validator = validator;
  }

  /** Called just before {@code first}, whose link was read as of the snapshot, is logged. */
  void set(Object first, int number, long offset) {
    linkNumber = number;
    linkOffset = offset;
    mark = reads.mark();
    Object second = linkOf(first);
    LogArrays.put(nodes, FIRST, first);
    LogArrays.put(nodes, SECOND, second);
    snapshotMoved();
  }

  /** The attempt may read the second node's link at any time, so its value follows the snapshot. */
  void snapshotMoved() {
    if (nodes[FIRST] != null) {
      Object second = nodes[SECOND];
      LogArrays.put(nodes, THIRD, second == null || second == UNKNOWN ? UNKNOWN : linkOf(second));
    }
  }

  /** Returns whether that value, just loaded, is the one that the search read there. */
  boolean vouchesFor(Object holder, long offset, @Nullable Object value) {
    return holder == nodes[FIRST]
        && offset == linkOffset
        && value == nodes[SECOND]
        && locks.size() == 0;
  }

  boolean holdsInHindsight() {
    return isAllThatWasRead() && reads.holdsBefore(mark, validator.snapshot(), validator.lock());
  }

  /** Returns the second node if it has changed, and a lock would make that fatal. */
  @Nullable Object changedSecond() {
    Object second = nodes[SECOND];
    return locks.size() == 0
            && second != null
            && second != UNKNOWN
            && !validator.isCurrent(second, Words.EMBEDDED_OFFSET)
        ? second
        : null;
  }

  /**
   * Returns a reading of the clock as of which the reads hold by value, or else a negative number.
   */
  long revalidate() {
    Object first = nodes[FIRST];
    Object second = nodes[SECOND];
    if (first == null || !isAllThatWasRead()) {
      return -1;
    }
    boolean readSecond = second != null && reads.countSince(mark, second) > 0;
    catchUp(first);
    if (readSecond) {
      catchUp(Objects.requireNonNull(second));
    }
    long now = Clock.read();
    // One word covers a whole node, so any entry but the search's own may stand for another field.
    Link link = Links.all()[linkNumber];
    return holds(first, second, reads.countSince(mark, first) == 1 || link.isBare(first), now)
            && (second == null
                || !readSecond
                || holds(second, nodes[THIRD], link.isBare(second), now))
            && reads.holdsBefore(mark, validator.snapshot(), validator.lock())
        ? now
        : -1;
  }

  void clear() {
    if (nodes[FIRST] != null) {
      LogArrays.clear(nodes, SLOTS);
    }
  }

  void renew() {
    nodes = new Object[SLOTS];
  }

  private boolean isAllThatWasRead() {
    Object first = nodes[FIRST];
    return first != null
        && locks.size() == 0
        && mark != ReadLog.NO_MARK
        && reads.hasOnlySince(mark, first, nodes[SECOND]);
  }

  private boolean holds(Object node, @Nullable Object next, boolean readOnlyLink, long now) {
    Object value = Memory.getReference(node, linkOffset);
    long word = Words.loadAfterValue(node, Words.EMBEDDED_OFFSET);
    return word <= validator.snapshot()
        || (readOnlyLink
            && value == next
            && word <= (now | Words.FLAGS)
            && (word & Words.MARKED) == 0);
  }

  private @Nullable Object linkOf(Object node) {
    Object next = Memory.getReference(node, linkOffset);
    return validator.isCurrent(node, Words.EMBEDDED_OFFSET) ? next : UNKNOWN;
  }

  private static void catchUp(Object node) {
    long word = Words.loadVolatile(node, Words.EMBEDDED_OFFSET);
    if (!Words.isLocked(word)) {
      Clock.readAtLeast(word);
    }
  }
}
