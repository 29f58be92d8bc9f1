package io.optimist.stm.spi;

/**
 * A synchronization technique: it decides what a transaction does at each read and write.
 *
 * <p>Every shared location is guarded by a <em>version word</em>, which is either locked by one
 * attempt or holds the time of the last change. A policy sees a word as a pair of {@code holder}
 * and {@code offset}, and only passes the pair on to the {@link Attempt}. The runtime keeps the
 * undo log, checks the logged reads at commit, releases the locks, and runs the method again.
 *
 * <p>To plug one in, give it a public constructor without parameters, name the class in {@code
 * META-INF/services/io.optimist.stm.spi.Policy} on the class path, and set {@code stm.policy} to
 * its {@link #name}. One instance serves all threads. Its code is never tracked.
 */
public abstract class Policy {
  /** Creates a policy. */
  protected Policy() {}

  /** Returns the name that {@code stm.policy} selects this policy by. */
  public abstract String name();

  /**
   * Says how the next attempt runs, and may block until it can. The default is {@link
   * Admission#OPTIMISTIC}.
   *
   * @param onlySearches whether the method is known to search and to write nothing shared
   */
  public Admission admit(boolean onlySearches) {
    return Admission.OPTIMISTIC;
  }

  /**
   * Called on the same thread when an admitted attempt has ended, however it ended. An attempt also
   * leaves while its thread runs an initialiser, and is admitted again if it goes on afterwards.
   *
   * @param onlySearches what {@link #admit} was given
   */
  public void leave(boolean onlySearches) {}

  /**
   * Called after a value under the given word was loaded.
   *
   * @return true to accept the value, false to have it loaded and confirmed again
   */
  public abstract boolean confirmRead(Attempt attempt, Object holder, long offset);

  /**
   * Returns whether {@link #confirmRead} does nothing with a {@linkplain Attempt#isCurrent current}
   * word but log and accept it, and nothing with an {@linkplain Attempt#owns owned} one but accept
   * it. The runtime may then handle such reads itself, with less code and a shorter log. Unless
   * {@link #admit} or {@link #leave} is overridden, it may also run a whole read-only transaction
   * without calling the policy. It asks once. The default is false.
   */
  public boolean onlyLogsCurrentReads() {
    return false;
  }

  /** Called before a location is written in place. It must return with the word locked. */
  public abstract void prepareWrite(Attempt attempt, Object holder, long offset);
}
