package io.optimist.stm.internal.benchmarks.services;

import io.optimist.stm.internal.benchmarks.workloads.TalliedWorkload;
import io.optimist.stm.internal.lab.workload.Dice;
import io.optimist.stm.internal.lab.workload.PaddedLong;
import io.optimist.stm.internal.lab.workload.Worker;
import java.util.Optional;

/** Queries and updates of random keys. The total must be what the updates say that they added. */
public final class ServiceWorkload extends TalliedWorkload {
  private final Service service;
  private final int size;
  private final int updatePercent;

  /** Takes a new service with that many keys. */
  public ServiceWorkload(Service service, int size, int updatePercent) {
    this.service = service;
    this.size = size;
    this.updatePercent = updatePercent;
  }

  @Override
  protected Worker newWorker(Dice dice, PaddedLong added) {
    return () -> {
      int key = dice.roll(size);
      long answer =
          dice.chance(updatePercent) ? added.add(service.update(key)) : service.query(key);
      return answer % 2 == 0;
    };
  }

  @Override
  public Optional<String> check() {
    return expect("the total", total(), service.total());
  }
}
