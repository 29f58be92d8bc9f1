package io.optimist.stm.internal.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** What a finished process left behind. */
record Outcome(int status, String out, String err) {
  /** The JDK that test.java.home names, or this one. */
  static final String JAVA_HOME =
      System.getProperty("test.java.home", System.getProperty("java.home"));

  /** Runs the built command line in a folder. */
  static Outcome ofStm(Path folder, String input, String... arguments) throws Exception {
    var command = new ArrayList<String>();
    command.add(Path.of(JAVA_HOME, "bin", "java").toString());
    // As the stm script does.
    command.add("-XX:TieredStopAtLevel=1");
    command.addAll(List.of("-jar", Path.of("target/stm-lab.jar").toAbsolutePath().toString()));
    command.addAll(List.of(arguments));
    return of(new ProcessBuilder(command), folder, input);
  }

  static Outcome of(ProcessBuilder builder, Path folder, String input) throws Exception {
    Path out = folder.resolve("stdout");
    Path err = folder.resolve("stderr");
    // The JVM announces these on standard error.
    builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    Process process =
        builder
            .directory(folder.toFile())
            .redirectInput(Files.writeString(folder.resolve("stdin"), input).toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("%s ends", builder.command()).isTrue();
    } finally {
      process.destroy();
    }
    return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
  }
}
