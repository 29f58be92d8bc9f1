package io.optimist.stm.internal.runtime.search;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.log.LockLog;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.log.UndoLog;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.internal.runtime.word.Shape;
import io.optimist.stm.internal.runtime.word.Words;
import io.optimist.stm.spi.Attempt;
import io.optimist.stm.spi.RelaxingPolicy;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps relaxed searches right across a commit. It locks each node that the commit unlinks, for the
 * sake of searches that stand on it, and the epoch of each link that it reshapes, which every
 * search along that link has logged. Where searches pass removed nodes, changing the link of one is
 * reshaping too. Its own reads of nodes are tracked, and so checked with the rest.
 */
final class EpochLocker implements LinkChange.Reader {
  /** Keeps a large commit linear. Locking the epoch is always safe. */
  private static final int MOST_STEPS = 4096;

  final ObservedOrder observed = new ObservedOrder();

  private final Attempt attempt;
  private final Logs logs;
  private final ReadValidator validator;

  EpochLocker(Attempt attempt, Logs logs, ReadValidator validator) {
    this.attempt = attempt;
    this.logs = logs;
    this.validator = validator;
  }

  void announce(Link link) {
    boolean guarded = link.guardsRemovedNodes();
    boolean changed = false;
    for (int entry = 0; entry < logs.undo.size(); entry++) {
      LinkChange change = LinkChange.of(link, logs, entry, this);
      if (change == LinkChange.RESHAPE) {
        lockEpoch(link);
        if (guarded && linksInAnOldNode(link)) {
          link.exposure =
              "the list reuses its nodes: a transaction linked in one that it had not made";
        }
        return;
      }
      if (change != LinkChange.HARMLESS) {
        retireOldNode(link, entry);
      }
      changed |= guarded && LinkChange.concerns(link, logs.undo, entry);
    }
    if (changed && mayChangeAMarkedNode(link)) {
      lockEpoch(link);
    }
  }

  @Override
  public @Nullable Object reference(Object holder, long offset, int shape) {
    return validator.readReference(holder, offset, shape);
  }

  @Override
  public long bits(Object holder, long offset, int shape) {
    return validator.readBits(holder, offset, shape);
  }

  @Override
  public boolean sawInOrder(Link link, Object first, Object second) {
    return observed.contains(link, first, second);
  }

  /**
   * Called with a link that is about to be overwritten. Locks now the node that the commit is
   * likely to retire. Otherwise the attempt would flag it as one that it has read, and then look
   * for its readers among all other attempts while it holds its locks.
   */
  void lockLeavingNode(Link link, Object holder, long offset, int shape) {
    // With nothing else in it that can change, a node is logged only for a read of its link.
    Object leaving =
        Shape.scheme(shape) == Shape.EMBEDDED ? Memory.getReference(holder, offset) : null;
    if (leaving != null
        && logs.reads.endsWith(leaving)
        && link.key.isFinal
        && link.isBare(leaving)
        && !logs.fresh.isFresh(leaving, shape)) {
      Setup.POLICY.prepareWrite(attempt, leaving, Words.EMBEDDED_OFFSET);
    }
  }

  /** Ends the searches that rely on a node staying with its list, before this one can leave. */
  void expose(Object object) {
    for (Link link : Links.all()) {
      if (link.isConfinedNode(object)) {
        lockEpoch(link);
        link.exposure = "a transaction has reached a node by reflection";
      }
    }
  }

  private void lockEpoch(Link link) {
    Setup.POLICY.prepareWrite(attempt, link.epoch, Words.EMBEDDED_OFFSET);
  }

  /**
   * Returns whether the commit may change the link of a node that it or an earlier one unlinked.
   */
  private boolean mayChangeAMarkedNode(Link link) {
    LockLog locks = logs.locks;
    UndoLog undo = logs.undo;
    int steps = 0;
    for (int lock = 0; lock < locks.size(); lock++) {
      for (int entry = 0; locks.isMarked(lock) && entry < undo.size(); entry++) {
        if (++steps > MOST_STEPS
            || (undo.holder(entry) == locks.holder(lock)
                && LinkChange.concerns(link, undo, entry)
                && undo.differs(entry))) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Marks are for good, so in a list that puts nodes back, ever more commits would seem to change a
   * removed one. Nothing but speed depends on the answer, so its reads are not tracked.
   */
  private boolean linksInAnOldNode(Link link) {
    UndoLog undo = logs.undo;
    for (int entry = 0; entry < undo.size(); entry++) {
      if (undo.isShared(entry) && undo.shape(entry) == link.next.shape) {
        Object old = undo.oldReference(entry);
        Object now = undo.currentReference(entry);
        if (old != null
            && now != null
            && now != old
            && !logs.fresh.isFresh(now, link.next.shape)
            && Memory.getReference(now, link.next.offset) == old) {
          return true;
        }
      }
    }
    return false;
  }

  private void retireOldNode(Link link, int entry) {
    Object node = Objects.requireNonNull(logs.undo.oldReference(entry));
    long offset = logs.undo.offset(entry);
    int shape = logs.undo.shape(entry);
    Object links = Objects.requireNonNull(LinkChange.linkHolder(link, node, offset, this));
    Object wordHolder = Words.holder(links, shape);
    long wordOffset = Words.offset(links, offset, shape);
    Setup.POLICY.prepareWrite(attempt, wordHolder, wordOffset);
    ((RelaxingPolicy) Setup.POLICY).retire(attempt, wordHolder, wordOffset);
  }
}
