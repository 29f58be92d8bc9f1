package io.optimist.stm.internal.benchmarks.suite;

import io.optimist.stm.internal.benchmarks.peers.ClojureRefs;
import io.optimist.stm.internal.benchmarks.peers.Multiverse;
import io.optimist.stm.internal.benchmarks.peers.Peer;
import io.optimist.stm.internal.benchmarks.peers.ScalaStm;
import io.optimist.stm.internal.benchmarks.suite.Contender.Kind;
import io.optimist.stm.internal.benchmarks.workloads.Guard;
import io.optimist.stm.internal.lab.launch.PolicyNames;
import io.optimist.stm.internal.lab.workload.Workload;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;

/**
 * Lines up the contenders of one workload. Each is given as a function from the size to the shared
 * object, and replaces an earlier one of its name.
 *
 * @param <S> the type of the shared object
 */
final class ScenarioBuilder<S> {
  static final String SYNCHRONIZED = "synchronized";
  static final String SEQUENTIAL = "sequential";
  static final String READ_WRITE_LOCK = "read-write-lock";
  static final String SCALA_STM = "scalastm";
  static final String MULTIVERSE = "multiverse";
  static final String CLOJURE = "clojure";

  private final BiFunction<S, Case, Workload> driver;
  private final Map<String, Contender> contenders = new LinkedHashMap<>();
  private Family family = Family.SHARED;
  private int usualSize = 1;
  private List<Integer> otherSizes = List.of();
  private int updates = 100;
  private boolean mixed;
  private int threadsPerWorker = 1;

  ScenarioBuilder(BiFunction<S, Case, Workload> driver) {
    this.driver = driver;
  }

  ScenarioBuilder<S> family(Family kindOfProgram) {
    family = kindOfProgram;
    return this;
  }

  ScenarioBuilder<S> sizes(int usual, int second, int third) {
    usualSize = usual;
    otherSizes = List.of(second, third);
    return this;
  }

  ScenarioBuilder<S> updates(int percent) {
    updates = percent;
    mixed = true;
    return this;
  }

  ScenarioBuilder<S> inPairs() {
    threadsPerWorker = 2;
    return this;
  }

  /** Adds {@code @Atomic} code by default and under each policy. */
  ScenarioBuilder<S> policies(IntFunction<S> code) {
    PolicyNames.ALL.forEach(policy -> put(policy, Kind.POLICY, true, code));
    return this;
  }

  /** Adds one piece of sequential code under each policy, under each lock, and unprotected. */
  ScenarioBuilder<S> sequential(
      IntFunction<S> code, BiFunction<Guard, S, S> guarded, boolean needsAgent) {
    policies(code);
    put(
        SYNCHRONIZED,
        Kind.LOCK,
        needsAgent,
        size -> guarded.apply(new Guard.Monitor(), code.apply(size)));
    put(
        READ_WRITE_LOCK,
        Kind.LOCK,
        needsAgent,
        size -> guarded.apply(new Guard.ReadersOrWriter(), code.apply(size)));
    String unguarded = family == Family.APPLICATION ? SEQUENTIAL : "unprotected";
    return put(unguarded, Kind.UNPROTECTED, needsAgent, code);
  }

  /** Adds one algorithm on each other STM. */
  ScenarioBuilder<S> peers(BiFunction<Peer<?, ?, ?>, Integer, S> code) {
    return add(SCALA_STM, Kind.PEER, size -> code.apply(new ScalaStm(), size))
        .add(MULTIVERSE, Kind.PEER, size -> code.apply(new Multiverse(), size))
        .add(CLOJURE, Kind.PEER, size -> code.apply(new ClojureRefs(), size));
  }

  /** Adds a contender that runs without the agent. */
  ScenarioBuilder<S> add(String name, Kind kind, IntFunction<S> code) {
    return put(name, kind, false, code);
  }

  Scenario build(String name, String description) {
    return new Scenario(
        name,
        description,
        family,
        usualSize,
        otherSizes,
        updates,
        mixed,
        threadsPerWorker,
        List.copyOf(contenders.values()));
  }

  private ScenarioBuilder<S> put(String name, Kind kind, boolean needsAgent, IntFunction<S> code) {
    contenders.put(
        name,
        new Contender(
            name, kind, needsAgent, point -> driver.apply(code.apply(point.size()), point)));
    return this;
  }
}
