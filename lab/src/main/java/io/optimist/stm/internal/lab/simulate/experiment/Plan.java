package io.optimist.stm.internal.lab.simulate.experiment;

import io.optimist.stm.internal.lab.simulate.machine.Price;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * What to simulate.
 *
 * @param size how many keys the set starts with, out of twice as many
 * @param threads the numbers of cores, rising, and starting with 1
 * @param updates the percentages of operations that are inserts or removes
 * @param operations how many are measured for each point
 * @param quantumPercent how far a core may run ahead, as a share of an operation on one core
 * @param prices in nanoseconds
 */
public record Plan(
    String setClass,
    int size,
    List<Integer> threads,
    List<Integer> updates,
    int operations,
    int quantumPercent,
    Map<Price, Double> prices,
    long seed)
    implements Serializable {
  /** Returns how many points each policy has. */
  public int points() {
    return threads.size() * updates.size();
  }

  /** Returns the share of updates at which real threads are run. */
  public int checkedUpdates() {
    return updates.get(updates.size() / 2);
  }
}
