package io.optimist.stm.spi;

/**
 * The last one or two nodes whose links a search has followed: all that it remembers. The runtime
 * alone implements this interface, and an instance is valid only during the call that it is passed
 * to.
 */
public interface Window {
  /** Returns whether the window's nodes are as the search read them. */
  boolean isUnchanged();

  /**
   * Lets go of a window that has changed, so that the search goes on from the node being read. The
   * attempt aborts if the search then stops before it has a new window.
   *
   * @return false if this loop may come back to its window, which is then kept
   */
  boolean tryDrop();

  /**
   * Acts as {@link #tryDrop}, though the node being read may have been unlinked. If the search
   * stops among removed nodes, the attempt can commit only as a reader.
   *
   * @return false unless the policy {@linkplain RelaxingPolicy#passesRemovedNodes asks for it}, and
   *     the list's nodes provably never reach the program
   */
  boolean tryPassRemoved();

  /** Ends one piece of the search: what follows is read as of the attempt's snapshot. */
  void cut();

  /**
   * Having shared the word being read, gives up the shared lock that the search no longer needs.
   */
  void releaseBehind();
}
