package io.optimist.stm.internal.runtime.unlogged;

import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.DontInline;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.admission.SequenceLock;
import io.optimist.stm.internal.runtime.admission.SerialGate;
import io.optimist.stm.internal.runtime.admission.ThreadContext;
import io.optimist.stm.internal.runtime.search.Links;
import io.optimist.stm.internal.runtime.search.SearchStrategy;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.internal.runtime.waiting.Backoff;
import io.optimist.stm.internal.runtime.word.Clock;
import io.optimist.stm.internal.runtime.word.Words;
import io.optimist.stm.spi.Policy;
import org.jspecify.annotations.Nullable;

/**
 * Runs a method that only reads with no descriptor and no log, ahead of its first attempt.
 *
 * <p>An unlogged attempt accepts only words that are no newer than its snapshot. Each of its reads
 * happens at most once, or lies in a search, so local variables can hold all that an attempt would
 * log. Before it returns it checks three things, and takes effect at the first check:
 *
 * <ul>
 *   <li>The words of its single reads, and of its searches' windows, are still old enough.
 *   <li>The epochs of the links that it searched have not moved, or by no more than an unlink that
 *       the search can bear. A new search would then stop in the same place, and no node was read
 *       after it was handed over.
 *   <li>The {@link SerialGate} has stayed open, and the phase tracked, so nothing has been written
 *       meanwhile that left its version word as it was.
 * </ul>
 *
 * If anything else happens, an exception included, it gives up. It has written nothing and called
 * none of the user's code, so whatever it saw leaves no trace, and nobody has to wait for it.
 */
public final class UnloggedAttempt {
  /** How many unlogged attempts a transaction gets before its first attempt. */
  public static final int TRIES = 2;

  // What an unlogged attempt leaves in its thread's context. That is not padded, so the usual case
  // stores nothing.
  private static final byte NO_NEWS = 0;
  private static final byte GAVE_UP = 1;
  private static final byte SKIPPED_SEARCH = 2;

  private static final boolean RELAXING = SearchStrategy.CURRENT.relaxes();

  private static final boolean POSSIBLE =
      ReadValidator.PLAIN_READS
          && !Setup.RERUN
          && admitsAll(Setup.POLICY)
          && (!Setup.OBSERVED || Setup.OBSERVER.allowsUnloggedAttempts())
          && !Classes.hasDebugger(); // An unlogged attempt has no line numbers to stop at.

  static {
    Classes.initialize(StripedCounts.class); // Now, while there is stack to spare.
  }

  private UnloggedAttempt() {}

  /** Returns whether methods may have unlogged attempts in this JVM. */
  public static boolean isPossible() {
    return POSSIBLE;
  }

  /** Returns the thread's context, or null if it is not to try one of the numbered method now. */
  @ForceInline
  public static @Nullable Object begin(int method) {
    Memory.fullFence(); // As when an attempt claims its descriptor: earlier stores come first.
    ThreadContext thread = ThreadContext.current();
    return !thread.isOutsideTransaction()
            || !SerialGate.isOpen()
            || StripedCounts.isResting(thread, method)
        ? null
        : thread;
  }

  /** Returns what {@link #commit} needs to know of the gate. */
  @ForceInline
  public static long gate() {
    return SerialGate.lastOpening() + phase();
  }

  /** Returns what {@link #epochHolds} needs to know of a link. */
  @ForceInline
  public static long epoch(int linkNumber) {
    return Links.all()[linkNumber].epochVolatile();
  }

  @ForceInline
  public static long snapshot() {
    return Clock.read() | Words.FLAGS;
  }

  /** Called after a load from the location, or to check it again. */
  @ForceInline
  public static void requireOldEnough(Object holder, long offset, int shape, long limit) {
    if (!Words.isOldEnough(holder, offset, shape, limit)) {
      catchUp(Words.holder(holder, shape), Words.offset(holder, offset, shape));
      throw Signal.INSTANCE;
    }
  }

  /** Leaves the unlogged attempt for its handler, unless the condition holds. */
  @ForceInline
  public static void require(boolean condition) {
    if (!condition) {
      throw Signal.INSTANCE;
    }
  }

  /** Returns what an unlogged attempt throws in place of the method's own exception. */
  @ForceInline
  public static Error signal() {
    return Signal.INSTANCE;
  }

  /** Called by the unlogged attempt's handler. */
  @DontInline
  public static void giveUp() {
    ThreadContext.current().news = GAVE_UP;
  }

  /** Called before an unlogged attempt returns, if it has a search that it may not have come to. */
  @ForceInline
  public static void noteSearch(boolean searched) {
    if (RELAXING && !searched) {
      ThreadContext.current().news = SKIPPED_SEARCH;
    }
  }

  /** Returns whether the link's lists have lost no more than {@code unlinks} nodes since. */
  @ForceInline
  public static boolean epochHolds(int linkNumber, long epoch, int unlinks) {
    return Links.all()[linkNumber].epochHolds(epoch, unlinks);
  }

  /**
   * Called when an unlogged attempt has returned. Returns whether its result stands, and counts it.
   */
  @ForceInline
  public static boolean commit(
      boolean epochsHold, long gate, boolean hasSearch, int method, Object context) {
    ThreadContext thread = (ThreadContext) context;
    byte news = thread.news;
    if (news != NO_NEWS) {
      thread.news = NO_NEWS;
    }
    if (news == GAVE_UP || !epochsHold || !hasStayedOpenSince(gate)) {
      StripedCounts.countFailure(thread, method);
      return false;
    }
    StripedCounts.countCommit(thread, method, RELAXING && hasSearch && news != SKIPPED_SEARCH);
    return true;
  }

  /** Both parts only rise, so if their sum is the same then each is. */
  @ForceInline
  private static boolean hasStayedOpenSince(long gate) {
    Memory.acquireFence();
    long phase = phase();
    return phase >= 0 && SerialGate.hasStayedOpenSince(gate - phase);
  }

  /** Numbers the tracked phase. In any other it is too negative to match anything. */
  @ForceInline
  private static long phase() {
    if (!Setup.PHASED) {
      return 0;
    }
    long word = SequenceLock.read();
    return SequenceLock.isTracked(word) ? word : Long.MIN_VALUE;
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
