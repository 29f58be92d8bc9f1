package io.optimist.stm.internal.runtime.search;

import io.optimist.stm.internal.runtime.abort.Status;
import io.optimist.stm.internal.runtime.admission.Descriptor;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.validation.DeferredReads;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import org.jspecify.annotations.Nullable;

/**
 * The search loop that an attempt is in, if any. The twin keeps the last nodes that the loop read
 * in two local variables, and shows them here only when a word is too new and when the loop ends.
 * Until then the search reads the list as of one instant, and stores nothing.
 *
 * <p>A loop that is left by an exception, writes, or starts another search, never shows its nodes.
 * The transaction then runs again with every read logged.
 */
public abstract class Search extends DeferredReads {
  /** The read follows the link, and so moves the window. */
  public static final int FOLLOWS_LINK = 1;

  /** The loop will not look at its window again, and the word read is the one that gets marked. */
  public static final int MAY_DROP = 2;

  /** The window is two nodes long. */
  public static final int KEEPS_TWO = 4;

  final Descriptor descriptor;
  final Logs logs;
  final ReadValidator validator;

  Search(Descriptor descriptor, Status status, Logs logs, ReadValidator validator) {
    super(status);
    this.descriptor = descriptor;
    this.logs = logs;
    this.validator = validator;
  }

  /**
   * Starts a search at {@code first}, and returns the newest version that it may accept without
   * asking.
   *
   * @param level the index into each node's array of links, if it has one
   * @param exposure why the search may not pass removed nodes, or null if it may
   */
  public abstract long begin(
      @Nullable Object first, int linkNumber, int level, @Nullable String exposure);

  /** Returns whether a value just loaded may be used, though it is newer than that. */
  public abstract boolean confirm(
      Object holder,
      long offset,
      int shape,
      int traits,
      @Nullable Object newer,
      @Nullable Object older);

  public abstract void end(@Nullable Object newer, @Nullable Object older);

  /**
   * The first step of a writer's commit: tells other attempts' searches of its changes to links.
   *
   * @param irrevocable whether the attempt has made an effect
   */
  public abstract void announceLinkChanges(boolean irrevocable);

  /** Called before the search compares two keys by a comparator. */
  public void noteComparator(@Nullable Object comparator) {}

  /**
   * Records that a search by {@code compareTo} or by a comparator stopped at a key not before its
   * probe.
   */
  public void stoppedAt(@Nullable Object probe, @Nullable Object stopKey, int linkNumber) {}

  /** Called with what the attempt has read from a field that is chosen at run time. */
  public void reachedByReflection(@Nullable Object value) {}

  public abstract void clear();

  /** Replaces the arrays that it keeps objects in, as the logs do. */
  public void renew() {}

  /**
   * Returns whether a subclass inherits the method that the agent saw through. If not, searches
   * along the link are no longer relaxed.
   *
   * @param place names the loop, for the report
   */
  public final boolean inherits(
      Class<?> type, Class<?> known, String method, String place, int linkNumber) {
    Link link = Links.all()[linkNumber];
    if (link.abandoned == null) {
      if (!Overrides.liesBetween(type, known, method)) {
        return true;
      }
      link.abandoned = place + ": it calls " + method + ", which " + type.getName() + " overrides";
    }
    requireSearchFinished();
    return false;
  }
}
