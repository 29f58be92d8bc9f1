package io.optimist.stm.internal.lab.output;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Says how far a job has come, in whole lines. A bar that redraws itself would be torn by the other
 * JVMs that share the terminal, and its thread would disturb a measurement.
 */
public final class ProgressLines {
  private static final long INTERVAL_NANOS = Duration.ofSeconds(5).toNanos();

  private final PrintWriter out;
  private final int total;
  private final LongSupplier nanoTime;
  private int done;
  private long lastShown;

  /** Starts counting the steps of a job. Any thread may take one. */
  public ProgressLines(PrintWriter out, int total) {
    this(out, total, System::nanoTime);
  }

  ProgressLines(PrintWriter out, int total, LongSupplier nanoTime) {
    this.out = out;
    this.total = total;
    this.nanoTime = nanoTime;
    lastShown = nanoTime.getAsLong();
  }

  /** Counts one of a few long steps, and prints a line such as {@code [2/7] relaxed}. */
  public synchronized void step(String name) {
    done++;
    show("[" + done + "/" + total + "] " + name);
  }

  /** Counts one of many short steps, and prints the job's percentage every few seconds. */
  public synchronized void tick(String job) {
    done++;
    if (nanoTime.getAsLong() - lastShown > INTERVAL_NANOS) {
      show("      " + job + ": " + (100L * done / total) + "%");
    }
  }

  /** Makes one write, so that the lines of several JVMs do not mix. */
  private void show(String line) {
    lastShown = nanoTime.getAsLong();
    out.print(line + System.lineSeparator());
    out.flush();
  }
}
