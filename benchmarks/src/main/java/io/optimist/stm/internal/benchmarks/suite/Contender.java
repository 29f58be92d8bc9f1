package io.optimist.stm.internal.benchmarks.suite;

import io.optimist.stm.internal.lab.launch.Jvm;
import io.optimist.stm.internal.lab.launch.PolicyNames;
import io.optimist.stm.internal.lab.workload.Workload;
import java.io.FileNotFoundException;
import java.util.List;
import java.util.function.Function;

/**
 * One way to run a workload.
 *
 * @param needsAgent whether its code refuses to run without the agent; unless the contender is a
 *     policy, the agent is then told to leave that code as written
 */
public record Contender(
    String name, Kind kind, boolean needsAgent, Function<Case, Workload> factory) {

  /** The families that results are compared by. */
  public enum Kind {
    /** {@code @Atomic} code, by default or under a named policy. */
    POLICY,
    HAND_WRITTEN,
    LOCK,
    PEER,
    UNPROTECTED
  }

  /** Returns whether this is {@code @Atomic} code in a JVM that names no policy. */
  public boolean isDefault() {
    return name.equals(PolicyNames.DEFAULT);
  }

  /** Returns whether it runs on an STM, this one or another. */
  boolean isTransactional() {
    return kind == Kind.POLICY || kind == Kind.PEER;
  }

  /** Returns the options of the JVM that this contender runs in. */
  public List<String> jvmOptions() throws FileNotFoundException {
    if (kind == Kind.POLICY) {
      return PolicyNames.jvmOptions(name);
    }
    return needsAgent ? Jvm.unprotectedOptions() : List.of();
  }
}
