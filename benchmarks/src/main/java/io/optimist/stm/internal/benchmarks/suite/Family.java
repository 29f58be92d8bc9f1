package io.optimist.stm.internal.benchmarks.suite;

/** The kinds of program that workloads stand for. Results are summed up by family. */
public enum Family {
  SHARED("Short operations on shared structures"),
  APART("Long writers that seldom meet"),
  EVERYDAY("Everyday code on private objects"),
  /** One operation is a whole run of a program, which starts its own threads. */
  APPLICATION("Applications");

  private final String title;

  Family(String title) {
    this.title = title;
  }

  /** Returns a heading for the family's results. */
  public String title() {
    return title;
  }
}
