package io.optimist.stm.internal.lab.launch;

import io.optimist.stm.Stm;
import io.optimist.stm.internal.policy.BuiltInPolicies;
import java.io.FileNotFoundException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What the demo and the benchmarks run {@code @Atomic} code under: the default, or a policy. */
public final class PolicyNames {
  /** Stands for a JVM in which no policy is named. */
  public static final String DEFAULT = "default";

  /** The default, then each built-in policy. */
  public static final List<String> ALL =
      Stream.concat(Stream.of(DEFAULT), BuiltInPolicies.names().stream()).toList();

  private PolicyNames() {}

  /** Returns the options of a JVM that runs under one of the names. */
  public static List<String> jvmOptions(String name) throws FileNotFoundException {
    return Jvm.agentOptions(name.equals(DEFAULT) ? null : name);
  }

  /** Returns the name that this JVM's transactions ran under, if any has committed. */
  public static Optional<String> inUse() {
    if (Stm.stats().commits() == 0) {
      return Optional.empty();
    }
    return Optional.of(System.getProperty("stm.policy") == null ? DEFAULT : Stm.policy());
  }
}
