package io.optimist.stm.internal.benchmarks.footprint;

import io.optimist.stm.internal.benchmarks.report.Table;
import io.optimist.stm.internal.lab.launch.Jvm;
import io.optimist.stm.internal.lab.launch.PolicyNames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The bytes that the agent adds to an object, and that a transaction allocates. */
public final class Memory {
  private Memory() {}

  /** Returns a row for no agent, one for the default and one for each policy. */
  public static Table measure() throws IOException, InterruptedException {
    Table table =
        new Table(
            "Bytes allocated, in the steady state",
            List.of("policy", "per list node", "per list look-up", "per transfer"));
    table.add(List.of("no agent", probe(List.of()).get(0), "-", "-"));
    for (String policy : PolicyNames.ALL) {
      List<String> row = new ArrayList<>(List.of(policy));
      row.addAll(probe(PolicyNames.jvmOptions(policy), MemoryProbe.WITH_TRANSACTIONS));
      table.add(row);
    }
    return table;
  }

  private static List<String> probe(List<String> options, String... arguments)
      throws IOException, InterruptedException {
    return Probes.run(options, Jvm.ownJar(), MemoryProbe.class, arguments).lines().toList();
  }
}
