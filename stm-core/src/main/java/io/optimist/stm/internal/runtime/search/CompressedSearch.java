package io.optimist.stm.internal.runtime.search;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Contended;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.Doom;
import io.optimist.stm.internal.runtime.abort.Status;
import io.optimist.stm.internal.runtime.admission.Descriptor;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.log.ReadLog;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.internal.runtime.word.Words;
import io.optimist.stm.spi.Admission;
import org.jspecify.annotations.Nullable;

/**
 * A search that is not relaxed. Its reads are kept as a <em>path</em>: the first and the last node
 * whose link it followed. While none of those nodes has changed, the links themselves list the
 * nodes between.
 *
 * <p>So the search stores nothing per node. The path is {@linkplain #flush flushed} into the {@link
 * ReadLog} when the log is needed, and before the attempt changes one of those links itself. While
 * the {@link Clock} stays armed the log is not needed, and an attempt that writes is a wide writer
 * whose path the committers walk.
 *
 * <p>A walk can be led astray by nodes that have been handed over. By then it has logged the word
 * whose change handed them over, or that word was logged before, so the next check fails.
 */
@Contended
final class CompressedSearch extends Search {
  /** A longer search may be a doomed one going round in circles. It runs again, with a log. */
  private static final int MOST_POLLS = 1024;

  private static final int MOST_NODES = (MOST_POLLS + 2) * ReadValidator.TURNS_PER_POLL;

  /** A longer path would take every committer too long to walk. */
  private static final int MOST_POLLS_OF_A_WRITER = 2;

  private final EpochCounter epochs;

  /** Counts the paths, so that other threads can tell whether all they read is of one. */
  private int starts;

  private @Nullable Object first;

  /** Set from the end of a search until the path is flushed. */
  private @Nullable Object last;

  private long linkOffset;
  private long time;
  private int polls;

  /** Whether a path of this attempt has been found changed, which dooms it. */
  private boolean broken;

  /** Whether the read in hand has had the path flushed, and is being logged on its own. */
  private boolean paused;

  CompressedSearch(Descriptor descriptor, Status status, Logs logs, ReadValidator validator) {
    super(descriptor, status, logs, validator);
    epochs = new EpochCounter(logs, validator);
  }

  @Override
  @ForceInline
  public long begin(@Nullable Object node, int linkNumber, int level, @Nullable String exposure) {
    requireSearchFinished();
    requireFlushed();
    Link link = Links.all()[linkNumber];
    if (logs.savepoints.strict
        || link.abandoned != null
        || descriptor.admission() != Admission.OPTIMISTIC) {
      return Words.NO_TIME;
    }
    startAt(node);
    linkOffset = link.next.offset;
    time = validator.snapshot();
    polls = 0;
    paused = false;
    inSearch = true;
    return time;
  }

  /**
   * A read that the path does not cover may move the snapshot, so the path so far is logged first.
   *
   * @param linked the node whose link was read last
   * @param keyed the node whose key was read last, if keys can change
   */
  @Override
  public boolean confirm(
      Object holder,
      long offset,
      int shape,
      int traits,
      @Nullable Object linked,
      @Nullable Object keyed) {
    if (inSearch && !paused) {
      if (Words.isOldEnough(holder, offset, shape, time)) {
        return true;
      }
      close(linked, keyed);
      requireFlushed();
      startAt(linked == null ? first : linked);
    }
    paused = !validator.confirm(holder, offset, shape);
    time = validator.snapshot();
    return !paused;
  }

  @Override
  @ForceInline
  public void end(@Nullable Object linked, @Nullable Object keyed) {
    if (inSearch) {
      close(linked, keyed);
      inSearch = false;
      // The attempt's own nodes are written with no barrier, so links among them cannot wait.
      if (time != validator.snapshot() || logs.locks.size() > 0 || startsAtOwnNode()) {
        requireFlushed();
      }
    }
  }

  @Override
  public void announceLinkChanges(boolean irrevocable) {
    for (Link link : Links.all()) {
      epochs.announce(link);
    }
  }

  @Override
  public boolean isPending() {
    return last != null;
  }

  @Override
  @ForceInline
  public void beforeWrite(Object holder, long offset, int shape) {
    if (last != null
        && ((offset == linkOffset && holder != last)
            || polls > MOST_POLLS_OF_A_WRITER
            || !validator.isClockStillArmed())) {
      requireFlushed();
    }
  }

  @Override
  public boolean seemsChanged(long ownersLock) {
    int start = starts;
    Memory.acquireFence();
    Object end = last;
    Memory.acquireFence();
    Object node = first;
    long offset = linkOffset;
    long limit = time;
    Memory.acquireFence();
    if (end == null || start != starts) {
      return false;
    }
    for (int steps = 0; node != null && steps < MOST_NODES; steps++) {
      Object next = Memory.getReference(node, offset);
      long word = Words.loadAfterValue(node, Words.EMBEDDED_OFFSET);
      if (word > limit && word != ownersLock) {
        break;
      }
      if (node == end) {
        return false;
      }
      node = next;
    }
    Memory.acquireFence();
    boolean pending = last != null;
    Memory.acquireFence();
    return pending && start == starts;
  }

  @Override
  protected void poll() {
    if (inSearch && ++polls > MOST_POLLS) {
      throw status.restart(Doom.NEEDS_STRICTNESS);
    }
  }

  @Override
  @ForceInline
  public boolean flush() {
    if (last != null && !broken) {
      walk();
    }
    return !broken;
  }

  @Override
  public void clear() {
    inSearch = false;
    first = null;
    last = null;
    broken = false;
  }

  @ForceInline
  private void startAt(@Nullable Object node) {
    starts++;
    Memory.releaseFence();
    first = node;
  }

  @ForceInline
  private void close(@Nullable Object linked, @Nullable Object keyed) {
    if (keyed != null) {
      logs.reads.add(keyed, Words.EMBEDDED_OFFSET);
      broken |= time != validator.snapshot() && !isUnchanged(keyed);
    }
    Memory.releaseFence();
    last = linked;
  }

  @ForceInline
  private boolean startsAtOwnNode() {
    Object node = first;
    return node != null
        && last != null
        && logs.fresh.isOwnStamp(Memory.getLong(node, Words.EMBEDDED_OFFSET));
  }

  /** A path that has changed stays pending, so that committers go on waiting for its writer. */
  @DontInline
  private void walk() {
    Object end = last;
    ReadLog reads = logs.reads;
    long offset = linkOffset;
    broken = true; // Until the walk is through, whatever stops it.
    Object node = first;
    try {
      for (int steps = 0; node != null && steps < MOST_NODES; steps++) {
        Object next = Memory.getReference(node, offset);
        if (!isUnchanged(node)) {
          return;
        }
        reads.add(node, Words.EMBEDDED_OFFSET);
        if (node == end) {
          Memory.releaseFence();
          last = null;
          broken = false;
          return;
        }
        node = next;
      }
    } catch (OutOfMemoryError ignored) {
      // The caller may be on its way to a rollback. It takes this for a conflict.
    }
  }

  @ForceInline
  private boolean isUnchanged(Object node) {
    long word = Words.loadAfterValue(node, Words.EMBEDDED_OFFSET);
    boolean unchanged = word <= time || word == validator.lock();
    if (Setup.OBSERVED && !unchanged) {
      Setup.OBSERVER.conflict(node, Words.EMBEDDED_OFFSET);
    }
    return unchanged;
  }
}
