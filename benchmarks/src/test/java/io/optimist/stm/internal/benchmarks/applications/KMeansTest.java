package io.optimist.stm.internal.benchmarks.applications;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.benchmarks.workloads.Guard;
import io.optimist.stm.internal.lab.workload.Workload;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class KMeansTest {
  @Test
  void unevenSlicesGiveTheSequentialCentres() throws Exception {
    Workload kMeans = new KMeansWorkload(new Guard.Monitor(), 500, 3);
    kMeans.newWorker().step();
    assertThat(kMeans.check()).isEmpty();
  }

  @Test
  void theCheckNoticesAPointAddedTwice() throws Exception {
    Workload kMeans = new KMeansWorkload(new RepeatsOne(1_999), 500, 1);
    kMeans.newWorker().step();
    assertThat(kMeans.check()).hasValue("the centres differ from those of a sequential run");
  }

  /** Runs the update of one number twice. */
  private record RepeatsOne(AtomicInteger countdown) implements Guard {
    RepeatsOne(int number) {
      this(new AtomicInteger(number));
    }

    @Override
    public <V> V query(Supplier<V> operation) {
      return operation.get();
    }

    @Override
    public <V> V update(Supplier<V> operation) {
      V result = operation.get();
      return countdown.decrementAndGet() == 0 ? operation.get() : result;
    }
  }
}
