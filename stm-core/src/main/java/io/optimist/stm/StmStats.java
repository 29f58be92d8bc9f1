package io.optimist.stm;

/** JVM-wide counts, as they stood when {@link Stm#stats()} was called. */
public final class StmStats {
  private final long commits;
  private final long aborts;
  private final long irrevocable;
  private final long relaxed;

  StmStats(long commits, long aborts, long irrevocable, long relaxed) {
    this.commits = commits;
    this.aborts = aborts;
    this.irrevocable = irrevocable;
    this.relaxed = relaxed;
  }

  /** Returns how many outermost transactions committed. */
  public long commits() {
    return commits;
  }

  /**
   * Returns how many attempts were lost to a conflict. Exceptions and retries do not count, nor do
   * the two tries without a log that a short read-only method may get before its first attempt.
   */
  public long aborts() {
    return aborts;
  }

  /**
   * Returns how many transactions went irrevocable for a call or by annotation. Those that ran
   * alone only to make progress do not count.
   */
  public long irrevocable() {
    return irrevocable;
  }

  /** Returns how many commits had a relaxed search. */
  public long relaxed() {
    return relaxed;
  }

  @Override
  public String toString() {
    return "commits=%d, aborts=%d, irrevocable=%d, relaxed=%d"
        .formatted(commits, aborts, irrevocable, relaxed);
  }
}
