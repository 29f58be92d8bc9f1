package io.optimist.stm.internal.runtime.fast;

/**
 * Ends a fast attempt at a site that has yet to be linked. Linking runs class loaders, which may
 * block or start transactions, so it has to wait until the attempt is over.
 */
public abstract class Unlinked extends Error {
  private static final long serialVersionUID = 1;

  protected Unlinked() {
    super(null, null, false, false);
  }

  /** Links the site, and returns false if it cannot be yet. */
  protected abstract boolean link();
}
