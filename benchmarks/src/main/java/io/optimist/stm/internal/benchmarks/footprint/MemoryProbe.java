package io.optimist.stm.internal.benchmarks.footprint;

import com.sun.management.ThreadMXBean;
import io.optimist.stm.Atomic;
import io.optimist.stm.datastructures.SequentialIntList;
import io.optimist.stm.internal.benchmarks.workloads.Bank;
import io.optimist.stm.internal.benchmarks.workloads.BankWorkload;
import io.optimist.stm.internal.lab.workload.SetWorkload;
import io.optimist.stm.internal.lab.workload.Worker;
import io.optimist.stm.internal.lab.workload.Workload;
import java.lang.management.ManagementFactory;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Prints the bytes that the JVM counts per node made, and then per transaction run. */
final class MemoryProbe {
  static final String WITH_TRANSACTIONS = "transactions";

  private static final int ROUNDS = 4;
  private static final int STEPS = 5_000;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private MemoryProbe() {}

  public static void main(String[] args) throws InterruptedException {
    Node first = new Node();
    printBytesPer(first::insertAfter);
    if (args.length > 0) {
      printBytesPerStep(new SetWorkload(new SequentialIntList(), SetWorkload.PAPER_SIZE, 0));
      printBytesPerStep(new BankWorkload(new Bank.Plain(1_024), 1_024, 100));
    }
  }

  private static void printBytesPerStep(Workload workload) throws InterruptedException {
    printBytesPer(workload.newWorker());
    if (workload.check().isPresent()) {
      throw new IllegalStateException("wrong result: " + workload.check().orElseThrow());
    }
  }

  /** The least of the rounds counts, since each engine links its code and grows its logs once. */
  private static void printBytesPer(Worker worker) {
    long bytes = Long.MAX_VALUE;
    for (int round = 0; round < ROUNDS; round++) {
      long before = THREADS.getCurrentThreadAllocatedBytes();
      for (int count = 0; count < STEPS; count++) {
        worker.step();
      }
      bytes = Math.min(bytes, THREADS.getCurrentThreadAllocatedBytes() - before);
    }
    System.out.printf(Locale.ROOT, "%.1f%n", (double) bytes / STEPS);
  }

  /** Has the fields of the paper's list node, which cannot be made without the agent. */
  private static final class Node {
    int key;
    @Nullable Node next;

    @Atomic
    boolean insertAfter() {
      Node node = new Node();
      node.key = key + 1;
      node.next = next;
      next = node;
      return true;
    }
  }
}
