package io.optimist.stm.internal.agent.confinement;

/** A list's nodes may reach the program. The message says how, in words for the report. */
final class Exposure extends Exception {
  private static final long serialVersionUID = 1;

  Exposure(String how) {
    super(how, null, false, false);
  }
}
