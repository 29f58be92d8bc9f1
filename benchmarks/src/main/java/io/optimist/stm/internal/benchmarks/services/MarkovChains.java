package io.optimist.stm.internal.benchmarks.services;

import io.optimist.stm.Atomic;
import java.util.Arrays;
import java.util.Random;

/** Distributions that one transition matrix advances. The total counts their steps. */
public final class MarkovChains implements Service {
  private static final int STATES = 80;

  /** Indexed by the next state, then by the present one. */
  private final double[][] transitions = new double[STATES][STATES];

  private final Chain[] chains;

  /** Starts that many chains, each certain of its state. */
  public MarkovChains(int size) {
    Random random = new Random(1);
    for (int from = 0; from < STATES; from++) {
      double[] weights = random.doubles(STATES).toArray();
      double sum = Arrays.stream(weights).sum();
      for (int to = 0; to < STATES; to++) {
        transitions[to][from] = weights[to] / sum;
      }
    }
    chains = new Chain[size];
    Arrays.setAll(chains, key -> new Chain(key % STATES));
  }

  @Atomic
  @Override
  public long query(int key) {
    return chains[key].steps;
  }

  @Atomic
  @Override
  public long update(int key) {
    Chain chain = chains[key];
    double[] present = chain.distribution.clone();
    for (int to = 0; to < STATES; to++) {
      double probability = 0;
      for (int from = 0; from < STATES; from++) {
        probability += transitions[to][from] * present[from];
      }
      chain.distribution[to] = probability;
    }
    chain.steps++;
    return 1;
  }

  @Atomic
  @Override
  public long total() {
    return Arrays.stream(chains).mapToLong(chain -> chain.steps).sum();
  }

  private static final class Chain {
    final double[] distribution = new double[STATES];
    long steps;

    Chain(int state) {
      distribution[state] = 1;
    }
  }
}
