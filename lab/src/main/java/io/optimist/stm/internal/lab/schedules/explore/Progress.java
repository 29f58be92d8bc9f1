package io.optimist.stm.internal.lab.schedules.explore;

import io.optimist.stm.Stm;
import io.optimist.stm.internal.lab.output.ProgressLines;
import java.io.PrintWriter;
import java.nio.charset.Charset;

/** Tells the user, every few seconds, how far this JVM has come in one space. */
final class Progress {
  private final ProgressLines lines;
  private final String job;

  Progress(Bounds bounds, int total) {
    lines = new ProgressLines(new PrintWriter(System.err, false, Charset.defaultCharset()), total);
    job = Stm.policy() + ", " + bounds.operations() + " operations";
  }

  void advance() {
    lines.tick(job);
  }
}
