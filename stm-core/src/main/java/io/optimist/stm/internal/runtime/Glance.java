package io.optimist.stm.internal.runtime;

import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.spi.Policy;
import org.jspecify.annotations.Nullable;

/**
 * Runs a method that only reads with no descriptor and no log, ahead of its first attempt.
 *
 * <p>A glance accepts only words that are no newer than its snapshot. Each of its reads happens at
 * most once, or lies in a search, so local variables can hold all that an attempt would log. Before
 * it returns it checks three things, and takes effect at the first check:
 *
 * <ul>
 *   <li>The words of its single reads, and of its searches' windows, are still old enough.
 *   <li>The epochs of the links that it searched have not moved, or by no more than an unlink that
 *       the search can bear. By {@link LinkWrites}, a new search would then stop in the same place,
 *       and no node was read after it was handed over.
 *   <li>The {@link Gate} has stayed open, so no untracked code has written meanwhile.
 * </ul>
 *
 * If anything else happens, an exception included, it gives up. It has written nothing and called
 * none of the user's code, so whatever it saw leaves no trace, and nobody has to wait for it.
 */
public final class Glance {
  /** How many glances a transaction gets before its first attempt. */
  public static final int TRIES = 2;

  // What a glance leaves on its seat. Seats are not padded, so the usual case stores nothing.
  private static final byte NO_NEWS = 0;
  private static final byte GAVE_UP = 1;
  private static final byte SKIPPED_SEARCH = 2;

  /** Epochs start at 0 and only grow, so this one never holds. */
  private static final long NO_EPOCH = Long.MIN_VALUE;

  private static final boolean POSSIBLE =
      Choices.PLAIN_READS
          && admitsAll(Choices.POLICY)
          && (!Choices.OBSERVED || Choices.OBSERVER.allowsGlances())
          && !Classes.hasDebugger(); // A glance has no line numbers to stop at.

  static {
    Classes.initialize(Lanes.class); // Now, while there is stack to spare.
  }

  private Glance() {}

  /** Returns whether methods may have glances in this JVM. */
  public static boolean isPossible() {
    return POSSIBLE;
  }

  /** Returns the thread's seat, or null if it is not to glance at the numbered method now. */
  @ForceInline
  public static @Nullable Object begin(int method) {
    Memory.fullFence(); // As when an attempt claims its descriptor: earlier stores come first.
    Seat seat = Seat.current();
    return seat.isInTransaction()
            || seat.hasDisplaced
            || !Gate.isOpen()
            || Lanes.isResting(seat, method)
        ? null
        : seat;
  }

  /** Returns what {@link #commit} needs to know of the gate. */
  @ForceInline
  public static long gate() {
    return Gate.lastOpening();
  }

  /** Returns what {@link #epochHolds} needs to know of a link. */
  @ForceInline
  public static long epoch(int linkNumber) {
    Link link = Links.all()[linkNumber];
    long epoch = Words.loadVolatile(link.epoch, Words.EMBEDDED_OFFSET);
    return Words.isLocked(epoch) || link.abandoned ? NO_EPOCH : epoch;
  }

  @ForceInline
  public static long snapshot() {
    return Clock.read() | Words.FLAGS;
  }

  /** Called after a load from the location, or to check it again. */
  @ForceInline
  public static void requireOldEnough(Object holder, long offset, int shape, long limit) {
    if (!Search.isOldEnough(holder, offset, shape, limit)) {
      catchUp(Words.holder(holder, shape), Words.offset(holder, offset, shape));
      throw Signal.INSTANCE;
    }
  }

  /** Leaves the glance for its handler, unless the condition holds. */
  @ForceInline
  public static void require(boolean condition) {
    if (!condition) {
      throw Signal.INSTANCE;
    }
  }

  /** Returns what a glance throws in place of the method's own exception. */
  @ForceInline
  public static Error signal() {
    return Signal.INSTANCE;
  }

  /** Called by the glance's handler. */
  @DontInline
  public static void giveUp() {
    Seat.current().news = GAVE_UP;
  }

  /** Called before a glance returns, if it has a search that it may not have come to. */
  @ForceInline
  public static void noteSearch(boolean searched) {
    if (Choices.RELAXING && !searched) {
      Seat.current().news = SKIPPED_SEARCH;
    }
  }

  /** Returns whether the link's lists have lost no more than {@code unlinks} nodes since. */
  @ForceInline
  public static boolean epochHolds(int linkNumber, long epoch, int unlinks) {
    long now = Words.loadAfterValue(Links.all()[linkNumber].epoch, Words.EMBEDDED_OFFSET);
    return now <= epoch + unlinks;
  }

  /** Called when a glance has returned. Returns whether its result stands, and counts it. */
  @ForceInline
  public static boolean commit(
      boolean epochsHold, long gate, boolean hasSearch, int method, Object ownSeat) {
    Seat seat = (Seat) ownSeat;
    byte news = seat.news;
    if (news != NO_NEWS) {
      seat.news = NO_NEWS;
    }
    if (news == GAVE_UP || !epochsHold || !Gate.hasStayedOpenSince(gate)) {
      Lanes.countFailure(seat, method);
      return false;
    }
    Lanes.countCommit(seat, method, Choices.RELAXING && hasSearch && news != SKIPPED_SEARCH);
    return true;
  }

  /** Gives the word's writer a moment, and has the next snapshot cover its commit. */
  @DontInline
  private static void catchUp(Object holder, long offset) {
    for (int spin = 0; spin < Backoff.SPINS; spin++) {
      long word = Words.loadVolatile(holder, offset);
      if (!Words.isLocked(word)) {
        Clock.readAtLeast(word);
        return;
      }
      Thread.onSpinWait();
    }
  }

  /** A policy that has a say in who runs must hear of every transaction. */
  private static boolean admitsAll(Policy policy) {
    try {
      return policy.getClass().getMethod("admit", boolean.class).getDeclaringClass() == Policy.class
          && policy.getClass().getMethod("leave", boolean.class).getDeclaringClass()
              == Policy.class;
    } catch (NoSuchMethodException | LinkageError e) {
      return false;
    }
  }
}
