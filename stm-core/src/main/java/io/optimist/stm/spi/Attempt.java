package io.optimist.stm.spi;

/**
 * One run of a transaction, as its {@link Policy} sees it. The runtime alone implements this
 * interface, and an instance is valid only during the call that it is passed to.
 *
 * <p>The <em>snapshot</em> is the time at which all the attempt's logged reads held together.
 */
public interface Attempt {
  /** Returns whether the word is unlocked and no newer than the snapshot. */
  boolean isCurrent(Object holder, long offset);

  /** Returns whether this attempt has locked the word. */
  boolean owns(Object holder, long offset);

  /** Adds the word to the reads that are checked at commit and that a retry waits on. */
  void logRead(Object holder, long offset);

  /** Locks the word if it is current, and returns whether this attempt now owns it. */
  boolean tryLock(Object holder, long offset);

  /** Waits a short, bounded time for the word to be unlocked, and returns whether it is. */
  boolean awaitUnlocked(Object holder, long offset);

  /**
   * Moves the snapshot up to the word's version at least.
   *
   * @return false, with the snapshot unmoved, if a logged read has changed
   */
  boolean extendSnapshot(Object holder, long offset);

  /** Gives up the attempt, which will run again. Throw the result. */
  Error abort(AbortCause cause);

  /** Sets the deletion mark of a word that this attempt owns. Later versions keep the mark. */
  void mark(Object holder, long offset);

  /** Returns whether the word has the deletion mark, or is locked and so may be getting it. */
  boolean mayBeMarked(Object holder, long offset);

  /**
   * Makes this attempt advance the clock when it unlocks, if it has searched, so that the searches
   * that meet its writes need not.
   */
  void advanceClockOnRelease();

  /** Returns whether the attempt was admitted as one that only searches. */
  boolean onlySearches();

  /**
   * Logs a read as a shared lock, which {@link #awaitUnshared} respects.
   *
   * @return false, with nothing logged, if the word is not current
   */
  boolean tryShare(Object holder, long offset);

  /**
   * Waits until no other attempt shares a word that this one owns. If that takes long, the two may
   * be waiting for each other: this attempt then withdraws its writes until all the others have
   * ended, puts them back, and goes on alone. For {@link Admission#PESSIMISTIC} attempts, of which
   * only one at a time may write.
   */
  void awaitUnshared(Object holder, long offset);
}
