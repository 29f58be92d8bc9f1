package io.optimist.stm.spi;

/**
 * A policy under which a search through a sorted list forgets the nodes that it has passed.
 *
 * <p>Such a search logs nothing while it meets unchanged nodes; when it stops, its {@link Window}
 * joins the logged reads. At commit, the runtime looks at each write to a searched link. Linking
 * one new node in order needs nothing more, unlinking one goes to {@link #retire}, and any other
 * change locks a word that all searches along that link have logged.
 */
public abstract class RelaxingPolicy extends Policy {
  /** Creates a policy. */
  protected RelaxingPolicy() {}

  /**
   * Called after a search loaded a value under a word that is locked or newer than the window. A
   * {@link Admission#PESSIMISTIC} search calls it for every value.
   *
   * @return true to accept the value, false to have it loaded and confirmed again
   */
  public abstract boolean confirmSearchRead(
      Attempt attempt, Window window, Object holder, long offset);

  /**
   * Called at commit for a node that the attempt unlinked. Its word is locked already, so searches
   * that stand on it will see a change.
   */
  public void retire(Attempt attempt, Object holder, long offset) {}

  /**
   * Returns whether {@link #retire} {@linkplain Attempt#mark marks} every node, and the policy
   * wants more for lists whose nodes never reach the program: {@link Window#tryPassRemoved}, and
   * windows that are checked by the values of their links. The answer must not change. The default
   * is false.
   */
  public boolean passesRemovedNodes() {
    return false;
  }
}
