package io.optimist.stm.internal.agent.model;

import java.util.concurrent.ThreadLocalRandom;

/**
 * Draws from the thread's own generator, which a fast attempt can put back. Neither can be seeded.
 * It is twinned.
 */
public final class Randoms {
  private Randoms() {}

  public static double random() {
    return ThreadLocalRandom.current().nextDouble();
  }
}
