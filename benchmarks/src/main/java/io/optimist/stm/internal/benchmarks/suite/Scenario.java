package io.optimist.stm.internal.benchmarks.suite;

import java.util.List;
import java.util.Optional;

/**
 * A workload and those who run it.
 *
 * @param family the kind of program that it stands for
 * @param size its usual size
 * @param otherSizes the sizes that make 1x, 10x and 100x with the usual one
 * @param updates its usual percentage of updates
 * @param mixed whether it has operations that update nothing, so that the percentage can vary
 * @param threadsPerWorker 2 if each measured thread has a partner in the background, or else 1
 */
public record Scenario(
    String name,
    String description,
    Family family,
    int size,
    List<Integer> otherSizes,
    int updates,
    boolean mixed,
    int threadsPerWorker,
    List<Contender> contenders) {

  /** Returns the contender of that name, if it runs this workload. */
  public Optional<Contender> contender(String wanted) {
    return contenders.stream().filter(contender -> contender.name().equals(wanted)).findFirst();
  }
}
