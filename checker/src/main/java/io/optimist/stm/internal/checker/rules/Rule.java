package io.optimist.stm.internal.checker.rules;

import java.util.Locale;

/** The kinds of mistake. */
public enum Rule {
  OUTSIDE_ACCESS("State that transactions write is used outside one."),
  ESCAPING_STATE("A transaction returns state that transactions go on writing."),
  OVERRIDE_NOT_ATOMIC("A method overrides an atomic one, and is not atomic itself."),
  WAITS_IN_TRANSACTION("A transaction sleeps, or waits for another thread."),
  RUNS_ALONE("A transaction takes a step that cannot be undone, and so stops all others.");

  private final String summary;

  Rule(String summary) {
    this.summary = summary;
  }

  /** Returns the name that users know, such as {@code runs-alone}. */
  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public String summary() {
    return summary;
  }
}
