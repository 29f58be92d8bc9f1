package io.optimist.stm.internal.agent.catalogue;

/**
 * What is true of a JDK method beside its {@link Treatment}. The catalogue's header has the
 * meanings.
 */
public enum Trait {
  CLOCK,
  ACQUIRES,
  RELEASES,
  WAITS,
  SPLITS,
  CALLS_BACK,
  ONLY_CALLS_BACK,
  UNFOLLOWED,
  FINDS_CODE,
  TAKES_ARRAYS,
  FILLS_CACHE,
  CONTAINED,
  UNCONTAINED,
  ASKS_PROVIDERS,
  ASKS_LOCALE_PROVIDERS,
  DRAWS,
  READS
}
