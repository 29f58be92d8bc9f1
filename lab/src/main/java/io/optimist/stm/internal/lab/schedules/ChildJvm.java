package io.optimist.stm.internal.lab.schedules;

import io.optimist.stm.internal.lab.launch.Jvm;
import io.optimist.stm.internal.lab.schedules.model.Refusal;
import io.optimist.stm.internal.lab.schedules.step.UnprotectedPolicy;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Both ends of running a task in a new JVM, since a JVM has one policy for life. */
public final class ChildJvm {
  private ChildJvm() {}

  /**
   * Work that is sent to the new JVM. It may throw a {@link Refusal}.
   *
   * @param <R> what is sent back
   */
  public interface Task<R extends Serializable> extends Serializable {
    R run() throws IOException, InterruptedException;
  }

  /**
   * What the parent does for one policy.
   *
   * @param <R> its result
   */
  public interface PerPolicy<R> {
    R run(String policy) throws IOException, InterruptedException;
  }

  /** The parent's end: starts the JVM under the agent, and collects the task's result. */
  public static <R extends Serializable> R run(
      String policy,
      List<String> options,
      List<String> classPath,
      Task<R> task,
      Class<R> resultType)
      throws IOException, InterruptedException {
    Path exchange = Files.createTempFile("stm-task", ".ser");
    exchange.toFile().deleteOnExit();
    write(exchange, task);
    boolean unprotected = policy.equals(UnprotectedPolicy.NAME);
    List<String> arguments =
        new ArrayList<>(Jvm.agentOptions(unprotected ? UnprotectedPolicy.class.getName() : policy));
    List<String> path = new ArrayList<>(classPath);
    path.add(0, Jvm.ownJar().toString());
    arguments.addAll(options);
    arguments.addAll(List.of("-cp", String.join(File.pathSeparator, path)));
    arguments.addAll(List.of(ChildJvm.class.getName(), exchange.toString()));
    int status = Jvm.start(arguments).waitFor();
    Object result = status == 0 ? read(exchange) : null;
    if (result instanceof Refusal refusal) {
      throw refusal;
    }
    if (!resultType.isInstance(result)) {
      throw new Refusal("the JVM for policy '%s' gave no result (status %d)", policy, status);
    }
    return resultType.cast(result);
  }

  /** Runs something for each policy, as many at once as there are cores, and keeps their order. */
  public static <R> Map<String, R> underEach(List<String> policies, PerPolicy<R> work)
      throws IOException, InterruptedException {
    ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      Map<String, Future<R>> pending = new LinkedHashMap<>();
      policies.forEach(policy -> pending.put(policy, pool.submit(() -> work.run(policy))));
      Map<String, R> results = new LinkedHashMap<>();
      for (Map.Entry<String, Future<R>> each : pending.entrySet()) {
        results.put(each.getKey(), each.getValue().get());
      }
      return results;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Refusal refusal) {
        throw refusal;
      }
      throw new IOException(String.valueOf(e.getCause()), e);
    } finally {
      pool.shutdownNow();
    }
  }

  /** The child's end. Takes the file that holds the task, and puts the result there. */
  public static void main(String[] args) throws IOException, InterruptedException {
    // Standard output belongs to the report, whatever the set or the policy prints.
    System.setOut(System.err);
    Path exchange = Path.of(args[0]);
    Serializable result;
    try {
      result = ((Task<?>) read(exchange)).run();
    } catch (Refusal refusal) {
      result = refusal;
    }
    write(exchange, result);
    System.exit(0);
  }

  private static void write(Path file, Serializable content) throws IOException {
    try (var out = new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      out.writeObject(content);
    }
  }

  private static Object read(Path file) throws IOException {
    try (var in = new ObjectInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      return in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException("the JVMs' classes differ; was the project rebuilt meanwhile?", e);
    }
  }
}
