package io.optimist.stm.internal.benchmarks.services;

import io.optimist.stm.internal.benchmarks.workloads.Guard;

/** Operations on numbered things, with a total that shows whether an update was lost. */
public interface Service {
  /** Computes an answer about one thing, and changes nothing. */
  long query(int key);

  /** Changes one thing, and returns what that added to the total. */
  long update(int key);

  /** Returns the total, which starts at zero. */
  long total();

  /** A service behind one lock. */
  record Guarded(Guard guard, Service service) implements Service {
    @Override
    public long query(int key) {
      return guard.query(() -> service.query(key));
    }

    @Override
    public long update(int key) {
      return guard.update(() -> service.update(key));
    }

    @Override
    public long total() {
      return guard.query(service::total);
    }
  }
}
