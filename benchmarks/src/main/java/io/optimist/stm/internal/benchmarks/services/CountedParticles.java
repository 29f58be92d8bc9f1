package io.optimist.stm.internal.benchmarks.services;

import io.optimist.stm.Atomic;

/** {@link Particles} whose updates have one thing in common: each increments the same count. */
public final class CountedParticles implements Service {
  private final Particles particles;
  private long updates;

  /** Starts that many. */
  public CountedParticles(int size) {
    particles = new Particles(size);
  }

  @Atomic
  @Override
  public long query(int key) {
    return particles.query(key);
  }

  @Atomic
  @Override
  public long update(int key) {
    updates++;
    return 1 + particles.update(key);
  }

  @Atomic
  @Override
  public long total() {
    return updates + particles.total();
  }
}
