package io.optimist.stm.internal.lab.demo;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of one trial.
 *
 * @param speed what was measured, or null if the trial broke down
 * @param problem what went wrong, or null if the contents passed the check
 */
record Result(@Nullable Speed speed, @Nullable String problem) {
  /**
   * The operations completed and attempts aborted in a span of time, and its fast phase's share.
   */
  record Speed(long operations, long aborts, long nanos, double fastPercent) {
    double operationsPerSecond() {
      return operations * 1e9 / nanos;
    }
  }

  static Result brokeDown(String problem) {
    return new Result(null, problem);
  }

  boolean correct() {
    return problem == null;
  }

  void write(Path file) throws IOException {
    Properties fields = new Properties();
    if (speed != null) {
      fields.setProperty("operations", Long.toString(speed.operations()));
      fields.setProperty("aborts", Long.toString(speed.aborts()));
      fields.setProperty("nanos", Long.toString(speed.nanos()));
      fields.setProperty("fastPercent", Double.toString(speed.fastPercent()));
    }
    if (problem != null) {
      fields.setProperty("problem", problem);
    }
    try (Writer writer = Files.newBufferedWriter(file)) {
      fields.store(writer, null);
    }
  }

  static Result read(Path file) throws IOException {
    Properties fields = new Properties();
    try (Reader reader = Files.newBufferedReader(file)) {
      fields.load(reader);
    }
    if (!fields.containsKey("nanos")) {
      return brokeDown(fields.getProperty("problem", "its JVM reported nothing"));
    }
    Speed speed =
        new Speed(
            Long.parseLong(fields.getProperty("operations")),
            Long.parseLong(fields.getProperty("aborts")),
            Long.parseLong(fields.getProperty("nanos")),
            Double.parseDouble(fields.getProperty("fastPercent")));
    return new Result(speed, fields.getProperty("problem"));
  }
}
