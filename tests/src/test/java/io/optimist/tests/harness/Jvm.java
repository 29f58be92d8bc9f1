package io.optimist.tests.harness;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Starts a program of the test class path in a JVM of its own, on the JDK that runs the tests. */
public final class Jvm {
  /** In a long run, one class of a library's tests takes minutes even with no agent. */
  private static final long PATIENCE_SECONDS = Exhaustive.ON ? 1_800 : 240;

  private final List<String> options =
      new ArrayList<>(List.of("-ea", "-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
  private final List<String> classPath =
      new ArrayList<>(List.of(System.getProperty("java.class.path")));

  private Jvm() {}

  public static Path agentJar() {
    return Path.of(System.getProperty("agent.jar"));
  }

  public static Jvm withoutAgent() {
    return new Jvm();
  }

  public static Jvm withAgent() {
    return new Jvm().options("-javaagent:" + agentJar());
  }

  public static Jvm withAgent(String arguments) {
    return new Jvm().options("-javaagent:" + agentJar() + "=" + arguments);
  }

  public Jvm options(String... more) {
    options.addAll(List.of(more));
    return this;
  }

  public Jvm classPath(Path entry) {
    classPath.add(entry.toString());
    return this;
  }

  public Outcome run(Class<?> program, String... arguments)
      throws IOException, InterruptedException {
    var target =
        new ArrayList<>(
            List.of("-cp", String.join(File.pathSeparator, classPath), program.getName()));
    target.addAll(List.of(arguments));
    return launch(program.getSimpleName(), target);
  }

  /** Runs whatever {@code target} tells the launcher to, such as a jar or a module. */
  public Outcome launch(String name, List<String> target) throws IOException, InterruptedException {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(options);
    command.addAll(target);

    Path run = Files.createTempDirectory(Files.createDirectories(Path.of("target", "forks")), name);
    Path directory = Files.createDirectory(run.resolve("directory"));
    Path out = run.resolve("out.txt");
    Path err = run.resolve("err.txt");
    var builder =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    // The launcher announces each of these on standard error.
    builder
        .environment()
        .keySet()
        .removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    Process process = builder.start();
    try {
      if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        throw new AssertionError(name + " never ended; its output is in " + run);
      }
    } finally {
      process.destroyForcibly();
    }
    return new Outcome(
        process.exitValue(),
        Files.readString(out),
        Files.readString(err),
        List.of(directory.toFile().list()));
  }
}
