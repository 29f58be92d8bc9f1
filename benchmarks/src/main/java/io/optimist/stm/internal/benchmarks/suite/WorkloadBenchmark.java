package io.optimist.stm.internal.benchmarks.suite;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.optimist.stm.Stm;
import io.optimist.stm.StmStats;
import io.optimist.stm.internal.lab.launch.PolicyNames;
import io.optimist.stm.internal.lab.workload.Worker;
import io.optimist.stm.internal.lab.workload.Workload;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.util.Locale;
import java.util.Optional;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The one JMH benchmark. Its parameters name a {@link Case}, which has a JVM to itself. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-ups first.
public class WorkloadBenchmark {
  /** Runs one operation. */
  @Benchmark
  public boolean step(Client client) {
    return client.worker.step();
  }

  /** What all threads share. */
  @State(Scope.Benchmark)
  public static class Shared {
    @Param("list")
    String workload;

    @Param("lazy")
    String contender;

    @Param("512")
    int size;

    @Param("10")
    int updates;

    @Param("1")
    int threads;

    @Param("false")
    boolean afterGc;

    private Contender running;
    Workload load;

    /** Builds and fills the shared object. */
    @Setup
    public void create() {
      Scenario scenario = Scenarios.named(workload).orElseThrow();
      running = scenario.contender(contender).orElseThrow();
      load = running.factory().apply(new Case(scenario, running, size, updates, threads, afterGc));
    }

    /** Starts an iteration. A collection moves the threads' logs to the old generation too. */
    @Setup(Level.Iteration)
    public void begin() {
      if (afterGc) {
        System.gc();
      }
      load.beginRound();
    }

    /** Fails the case if its result is wrong. JMH calls this once every thread has stopped. */
    @TearDown(Level.Iteration)
    public void check() throws InterruptedException {
      Optional<String> problem = load.check();
      if (problem.isPresent()) {
        throw new IllegalStateException("wrong result: " + problem.get());
      }
    }

    /** Fails the case if it did not run as its name says, and logs the runtime's counts. */
    @TearDown
    public void checkLabel() {
      if (!running.needsAgent()) {
        return;
      }
      StmStats stats = Stm.stats();
      // JMH sends System.out to the terminal, and the real stream to its log.
      PrintStream log = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
      log.printf(
          Locale.ROOT,
          "[%,d commits, %,d aborts, %,d irrevocable, %,d relaxed] ",
          stats.commits(),
          stats.aborts(),
          stats.irrevocable(),
          stats.relaxed());
      String expected = running.kind() == Contender.Kind.POLICY ? contender : "no policy";
      String actual = PolicyNames.inUse().orElse("no policy");
      if (!actual.equals(expected)) {
        throw new IllegalStateException(contender + " ran under " + actual);
      }
    }
  }

  /** One thread's source of operations. */
  @State(Scope.Thread)
  public static class Client {
    Worker worker;

    /** Joins the workload. */
    @Setup
    public void join(Shared shared) {
      worker = shared.load.newWorker();
    }
  }
}
