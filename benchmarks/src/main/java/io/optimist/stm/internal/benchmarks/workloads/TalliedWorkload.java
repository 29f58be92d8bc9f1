package io.optimist.stm.internal.benchmarks.workloads;

import io.optimist.stm.internal.lab.workload.Dice;
import io.optimist.stm.internal.lab.workload.PaddedLong;
import io.optimist.stm.internal.lab.workload.Worker;
import io.optimist.stm.internal.lab.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A workload whose workers each keep one number, which the check adds up. */
public abstract class TalliedWorkload implements Workload {
  private final List<PaddedLong> tallies = new ArrayList<>();

  /** Returns a worker with random numbers and a tally of its own. */
  protected abstract Worker newWorker(Dice dice, PaddedLong tally);

  @Override
  public final synchronized Worker newWorker() {
    PaddedLong tally = new PaddedLong();
    tallies.add(tally);
    return newWorker(new Dice(tallies.size()), tally);
  }

  /** Returns the sum of the tallies. */
  protected final synchronized long total() {
    return tallies.stream().mapToLong(PaddedLong::get).sum();
  }

  /** Returns a problem if the numbers differ. */
  protected static Optional<String> expect(String what, long expected, long actual) {
    return actual == expected
        ? Optional.empty()
        : Optional.of(what + ": " + actual + " instead of " + expected);
  }
}
