package io.optimist.stm.internal.runtime.search;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.Status;
import io.optimist.stm.internal.runtime.admission.Descriptor;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.log.ReadLog;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.internal.runtime.word.Clock;
import io.optimist.stm.internal.runtime.word.Shape;
import io.optimist.stm.internal.runtime.word.Words;
import io.optimist.stm.spi.AbortCause;
import io.optimist.stm.spi.Admission;
import io.optimist.stm.spi.Attempt;
import io.optimist.stm.spi.RelaxingPolicy;
import io.optimist.stm.spi.Window;
import org.jspecify.annotations.Nullable;

/**
 * A search that remembers only its window: the last one or two nodes whose links it followed.
 *
 * <p>It may forget a node that it has passed because of what {@link EpochLocker} enforces: until
 * the link's epoch changes, every node that was not unlinked stays reachable, and only through
 * nodes that a search for a later key would pass. So if the window is unchanged and the epoch
 * holds, a search started now would reach the same window and stop in the same place. Those words
 * are what it logs.
 *
 * <p>Where nodes are confined to transactions, it also passes removed ones, as a lazy list does.
 * While the epoch holds, a marked node keeps the link that it had when it was unlinked. So if a
 * search could reach a node at some instant of this one, then the link read from it was true, and
 * could be reached, at that instant or a later one: when it was read, or just before the node was
 * unlinked. If the search then stops at nodes that are not marked, all is as above. If not, its
 * window lies in the past. The attempt goes back to the snapshot that the search began with, under
 * which it reads only what has not changed since. Every check of its reads now fails, but the one
 * of {@link LastWindow} that lets a reader commit.
 */
@Contended
final class RelaxedSearch extends Search implements Window {
  private static final int NO_LINK = -1;

  private final Attempt attempt;
  private final EpochLocker epochs;
  private final LastWindow last;

  /** Whether a search of this attempt has ended with a window. */
  private boolean wasRelaxed;

  /** Whether the latest one did. No other has shown its comparator. */
  private boolean endedRelaxed;

  /** Counts the reads that were accepted after asking, which is how a search shows progress. */
  private int slowReads;

  /** The snapshot that the present piece of the search reads as of. */
  private long time;

  /** The link whose epoch the attempt logged last. A skip list searches it once per level. */
  private int loggedLink = NO_LINK;

  private long linkOffset;
  private int linkShape;

  /** Where the read log stood when the search began, if its nodes are confined. */
  private long startMark;

  private long startTime;

  /** That of the attempt's first relaxed search. */
  private long firstStartTime;

  private boolean passedRemoved;

  /** How long the read log was when the last search had ended. */
  private int readsAtEnd;

  /** Whether commits have been told, since before the search, to trust no comparator. */
  private boolean anyComparator;

  // These describe the read in hand, while the policy looks at it.
  private @Nullable Object node;
  private long nodeWordOffset;
  private int nodeShape;
  private @Nullable Object newer;
  private @Nullable Object older;
  private int traits;

  /** The node that {@link #tryDrop} let go of. The search may not stop with it in its window. */
  private @Nullable Object dropped;

  RelaxedSearch(
      Attempt attempt, Descriptor descriptor, Status status, Logs logs, ReadValidator validator) {
    super(descriptor, status, logs, validator);
    this.attempt = attempt;
    epochs = new EpochLocker(attempt, logs, validator);
    last = new LastWindow(logs, validator);
  }

  @Override
  public long begin(@Nullable Object first, int linkNumber, int level, @Nullable String exposure) {
    requireSearchFinished();
    last.clear();
    Link link = Links.all()[linkNumber];
    Admission admission = descriptor.admission();
    boolean pessimistic = admission == Admission.PESSIMISTIC;
    if (logs.savepoints.strict
        || link.abandoned != null
        || admission == Admission.ALONE
        || (pessimistic && !descriptor.onlySearches())) {
      if (Setup.OBSERVED) {
        Setup.OBSERVER.searchNotRelaxed(obstacle(link));
      }
      return Words.NO_TIME;
    }
    while (loggedLink != linkNumber) {
      if (Setup.POLICY.confirmRead(attempt, link.epoch, Words.EMBEDDED_OFFSET)) {
        loggedLink = linkNumber;
      }
    }
    boolean inArray = link.arrayType != null;
    linkOffset = inArray ? Memory.elementOffset(Memory.REFERENCE, level) : link.next.offset;
    linkShape = inArray ? Shape.REFERENCE_ELEMENT : link.next.shape;
    time = pessimistic ? Words.NO_TIME : validator.snapshot();
    startTime = time;
    firstStartTime = wasRelaxed ? firstStartTime : time;
    // Read after the epoch is logged: whoever finds nodes exposed has locked that first.
    String why = exposure == null ? link.exposure : exposure;
    boolean confined = why == null && !pessimistic;
    startMark = confined ? logs.reads.mark() : ReadLog.NO_MARK;
    passedRemoved = false;
    if (pessimistic && !link.mixedComparators) {
      link.mixedComparators = true; // It could not start again without becoming an updater.
    }
    anyComparator = link.mixedComparators;
    if (Setup.OBSERVED && why != null && SearchStrategy.passesRemovedNodes()) {
      Setup.OBSERVER.searchStopsAtRemovedNodes(why);
    }
    inSearch = true;
    return time;
  }

  @Override
  public boolean confirm(
      Object holder,
      long offset,
      int shape,
      int readTraits,
      @Nullable Object newerNode,
      @Nullable Object olderNode) {
    if (!inSearch) {
      return validator.confirm(holder, offset, shape);
    }
    if (Words.isOldEnough(holder, offset, shape, time)) {
      slowReads++;
      return true;
    }
    node = holder;
    nodeWordOffset = Words.offset(holder, offset, shape);
    nodeShape = shape;
    newer = newerNode;
    older = olderNode;
    traits = readTraits;
    return ((RelaxingPolicy) Setup.POLICY)
        .confirmSearchRead(attempt, this, Words.holder(holder, shape), nodeWordOffset);
  }

  @Override
  public void end(@Nullable Object newerNode, @Nullable Object olderNode) {
    endedRelaxed = inSearch;
    if (!inSearch) {
      return;
    }

    // A read outside the search may have moved the snapshot past a change to the window.
    boolean overtaken = time != validator.snapshot() && time != Words.NO_TIME;
    if ((dropped != null && (dropped == newerNode || dropped == olderNode))
        || (overtaken && !(isUnchanged(newerNode) && isUnchanged(olderNode)))) {
      throw status.abort(AbortCause.STALE_WINDOW);
    }
    boolean inThePast = passedRemoved && (wasRemoved(newerNode) || wasRemoved(olderNode));
    boolean onlyNodes = hasReadOnlyNodes();
    // Two links of the past need not have held together.
    if ((passedRemoved && !onlyNodes)
        || (inThePast && (olderNode != null || logs.locks.size() > 0))) {
      throw status.abort(AbortCause.STALE_WINDOW);
    }
    log(olderNode);
    if (onlyNodes && newerNode != null) {
      last.set(newerNode, loggedLink, linkOffset);
    }
    log(newerNode);
    if (inThePast) {
      validator.returnTo(startTime);
    }
    forgetNodes();
    inSearch = false;
    wasRelaxed = true;
    readsAtEnd = logs.reads.size();
  }

  /** With a second comparator, commits that trusted the first may have misled this search. */
  @Override
  @ForceInline
  public void noteComparator(@Nullable Object comparator) {
    if (inSearch && !anyComparator && !Links.all()[loggedLink].adopts(comparator)) {
      requireSearchFinished();
    }
  }

  @Override
  public void stoppedAt(@Nullable Object probe, @Nullable Object stopKey, int linkNumber) {
    Link link = Links.all()[linkNumber];
    if (probe != null
        && stopKey != null
        && !descriptor.onlySearches()
        && (endedRelaxed || link.order.startsWith(Link.NATURAL_ORDER))) {
      epochs.observed.add(link, probe, stopKey);
    }
  }

  @Override
  public void announceLinkChanges(boolean irrevocable) {
    if (!irrevocable) { // Otherwise no other attempt is running, and all sleepers are woken.
      for (Link link : Links.all()) {
        epochs.announce(link);
      }
    }
  }

  @Override
  public boolean wasRelaxed() {
    return wasRelaxed;
  }

  @Override
  protected int progress() {
    return slowReads;
  }

  @Override
  public boolean isUnchanged() {
    return isUnchanged(newer) && isUnchanged(older);
  }

  @Override
  public boolean tryDrop() {
    if ((traits & MAY_DROP) == 0 || node == newer) {
      return false;
    }
    dropped = newer;
    return true;
  }

  @Override
  public boolean tryPassRemoved() {
    if (!hasReadOnlyNodes() || !tryDrop()) {
      return false;
    }
    passedRemoved = true;
    return true;
  }

  @Override
  public boolean vouchesFor(Object holder, long offset, @Nullable Object value) {
    return last.vouchesFor(holder, offset, value);
  }

  @Override
  protected boolean holdsInHindsight() {
    return last.holdsInHindsight();
  }

  @Override
  protected long revalidateByValue() {
    return last.revalidate();
  }

  @Override
  protected void snapshotMoved() {
    last.snapshotMoved();
  }

  /** A writer checks its reads by their versions, so this is the last chance for their values. */
  @Override
  public void beforeWrite(Object holder, long offset, int shape) {
    Object changed = last.changedSecond();
    if (changed != null) {
      validator.extendSnapshot(changed, Words.EMBEDDED_OFFSET);
    }
    if (wasRelaxed && Shape.scheme(shape) == Shape.EMBEDDED) {
      refuseIfMaybePassed(holder);
    }
  }

  @Override
  public void afterLock(Object holder, long offset, int shape) {
    if (wasRelaxed && shape == linkShape && logs.reads.size() > readsAtEnd) {
      epochs.lockLeavingNode(Links.all()[loggedLink], holder, offset, shape);
    }
  }

  @Override
  public void reachedByReflection(@Nullable Object value) {
    if (value != null) {
      epochs.expose(value);
    }
  }

  @Override
  public void renew() {
    last.renew();
  }

  @Override
  public void cut() {
    time = validator.snapshot();
  }

  @Override
  public void releaseBehind() {
    Object current = node;
    if (current != null && ((traits & FOLLOWS_LINK) == 0 || current == newer)) {
      logs.reads.remove(Words.holder(current, nodeShape), nodeWordOffset);
      return;
    }
    Object behind = (traits & KEEPS_TWO) == 0 ? newer : older;
    if (behind != null) {
      logs.reads.remove(Words.holder(behind, linkShape), wordOffset(behind));
    }
  }

  @Override
  public void clear() {
    inSearch = false;
    loggedLink = NO_LINK;
    wasRelaxed = false;
    epochs.observed.clear();
    last.clear();
    forgetNodes();
  }

  private String obstacle(Link link) {
    if (link.abandoned != null) {
      return link.abandoned;
    }
    if (logs.savepoints.strict) {
      return logs.savepoints.depth > 0 && !logs.savepoints.wasStrict(0)
          ? "the search ran inside a strict method"
          : "an earlier attempt threw or wrote where it should only have searched";
    }
    return descriptor.admission() == Admission.ALONE
        ? "it ran alone"
        : "it may write, and the policy relaxes only methods that just search";
  }

  /** A comparison that reads a key's mutable state may be reading a key that was handed over. */
  private boolean hasReadOnlyNodes() {
    return startMark != ReadLog.NO_MARK && startMark == logs.reads.mark();
  }

  /** Returns whether a node may have been unlinked since the search began. */
  private boolean wasRemoved(@Nullable Object member) {
    long word = member == null ? 0 : Words.loadVolatile(member, Words.EMBEDDED_OFFSET);
    return word > startTime && (Words.isLocked(word) || (word & Words.MARKED) != 0);
  }

  /**
   * A node that has left its list since may be one that a search passed. No sequential run meets it
   * both there and, say, in a pool, so the attempt must not use it again.
   */
  private void refuseIfMaybePassed(Object reused) {
    long word = Memory.getLong(reused, Words.EMBEDDED_OFFSET);
    if ((word & Words.MARKED) != 0
        && word > firstStartTime
        && descriptor.admission() == Admission.OPTIMISTIC) {
      Clock.readAtLeast(word); // So that the next attempt begins after the removal.
      throw status.abort(AbortCause.STALE_READ);
    }
  }

  private void forgetNodes() {
    if (node != null) {
      node = null;
      newer = null;
      older = null;
      dropped = null;
    }
  }

  private boolean isUnchanged(@Nullable Object member) {
    if (member == null) {
      return true;
    }
    Object holder = Words.holder(member, linkShape);
    long word = Words.loadVolatile(holder, wordOffset(member));
    boolean unchanged = member != dropped && (word <= time || word == validator.lock());
    if (Setup.OBSERVED && !unchanged) {
      Setup.OBSERVER.conflict(holder, wordOffset(member));
    }
    return unchanged;
  }

  private void log(@Nullable Object member) {
    if (member != null) {
      logs.reads.add(Words.holder(member, linkShape), wordOffset(member));
    }
  }

  private long wordOffset(Object member) {
    return Words.offset(member, linkOffset, linkShape);
  }
}
