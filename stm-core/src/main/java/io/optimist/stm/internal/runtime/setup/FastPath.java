package io.optimist.stm.internal.runtime.setup;

/** What the fast engine may be used for. */
public enum FastPath {
  /** Nothing, since a policy, an observer or a debugger has to see each step. */
  NEVER,
  /** An attempt that has lost so many conflicts that it runs alone. */
  WHEN_ALONE,
  /** Every attempt that can use it, one at a time. It is how the policy {@code lock} runs. */
  AS_THE_LOCK,
  /** Whenever it is measured to be the faster. */
  ADAPTIVE
}
