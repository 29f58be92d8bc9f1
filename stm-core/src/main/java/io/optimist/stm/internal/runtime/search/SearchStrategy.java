package io.optimist.stm.internal.runtime.search;

import io.optimist.stm.internal.runtime.abort.Status;
import io.optimist.stm.internal.runtime.admission.Descriptor;
import io.optimist.stm.internal.runtime.log.Logs;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import io.optimist.stm.spi.Attempt;
import io.optimist.stm.spi.RelaxingPolicy;

/** How the loops that search a sorted list keep their reads. It follows from the policy. */
public enum SearchStrategy {
  /** Like any other reads. The policy must hear of each. */
  LOGGED,

  /** As a {@link CompressedSearch}. */
  COMPRESSED,

  /** As a {@link RelaxedSearch}. */
  RELAXED;

  public static final SearchStrategy CURRENT =
      Setup.POLICY instanceof RelaxingPolicy
          ? RELAXED
          : ReadValidator.PLAIN_READS ? COMPRESSED : LOGGED;

  /** Returns whether the agent has to look for searches. */
  public boolean recognisesLoops() {
    return this != LOGGED;
  }

  public boolean relaxes() {
    return this == RELAXED;
  }

  /** Returns whether a search may go on through removed nodes, if they are confined. */
  public static boolean passesRemovedNodes() {
    return Setup.POLICY instanceof RelaxingPolicy policy && policy.passesRemovedNodes();
  }

  /** Returns the part of an attempt that carries the strategy out. */
  public Search newSearch(
      Attempt attempt, Descriptor descriptor, Status status, Logs logs, ReadValidator validator) {
    // With no loop recognised, a compressed search is never begun and has no link to look after.
    return relaxes()
        ? new RelaxedSearch(attempt, descriptor, status, logs, validator)
        : new CompressedSearch(descriptor, status, logs, validator);
  }
}
