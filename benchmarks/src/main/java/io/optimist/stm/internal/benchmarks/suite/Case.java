package io.optimist.stm.internal.benchmarks.suite;

import java.util.Locale;

/**
 * One point to measure.
 *
 * @param updates the percentage of operations that try to change something
 * @param afterGc whether a full collection comes before each iteration
 */
public record Case(
    Scenario scenario, Contender contender, int size, int updates, int threads, boolean afterGc) {

  /** Returns what the cases of one table have in common: all but contender and threads. */
  public String setting() {
    return String.format(
        Locale.ROOT,
        "%s, size %,d, %d%% updates%s",
        scenario.name(),
        size,
        updates,
        afterGc ? ", after a full GC" : "");
  }

  /** Returns whether the workload has its usual size and share of updates, with no collection. */
  public boolean isUsual() {
    return size == scenario.size() && updates == scenario.updates() && !afterGc;
  }

  /** Returns the number of threads that JMH drives; the workload starts the others. */
  int workers() {
    return scenario.family() == Family.APPLICATION ? 1 : threads / scenario.threadsPerWorker();
  }

  boolean canRun() {
    return threads % scenario.threadsPerWorker() == 0
        && (threads == 1 || contender.kind() != Contender.Kind.UNPROTECTED);
  }

  @Override
  public String toString() {
    return setting()
        + ": "
        + contender.name()
        + " on "
        + threads
        + (threads == 1 ? " thread" : " threads");
  }
}
