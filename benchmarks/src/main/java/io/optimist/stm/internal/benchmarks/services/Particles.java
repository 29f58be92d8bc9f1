package io.optimist.stm.internal.benchmarks.services;

import io.optimist.stm.Atomic;
import java.util.Arrays;

/**
 * Particles on springs, each advanced by many small steps at a time. The total counts the advances.
 */
public final class Particles implements Service {
  private static final int STEPS = 300;
  private static final double TICK = 0.01;

  private final Particle[] particles;

  /** Starts that many, all from one position. */
  public Particles(int size) {
    particles = new Particle[size];
    Arrays.setAll(particles, key -> new Particle());
  }

  @Atomic
  @Override
  public long query(int key) {
    return particles[key].advances;
  }

  @Atomic
  @Override
  public long update(int key) {
    Particle particle = particles[key];
    double position = particle.position;
    double velocity = particle.velocity;
    for (int step = 0; step < STEPS; step++) {
      velocity -= TICK * (position - position * position * position / 6);
      position += TICK * velocity;
    }
    particle.position = position;
    particle.velocity = velocity;
    particle.advances++;
    return 1;
  }

  @Atomic
  @Override
  public long total() {
    return Arrays.stream(particles).mapToLong(particle -> particle.advances).sum();
  }

  private static final class Particle {
    double position = 1;
    double velocity;
    long advances;
  }
}
