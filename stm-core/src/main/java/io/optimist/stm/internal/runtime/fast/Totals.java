package io.optimist.stm.internal.runtime.fast;

import io.optimist.stm.internal.runtime.admission.Counts;
import io.optimist.stm.internal.runtime.admission.DescriptorPool;
import io.optimist.stm.internal.runtime.unlogged.StripedCounts;

/** Adds up what the engines count apart. */
public final class Totals {
  private Totals() {}

  public static Counts now() {
    Counts total = DescriptorPool.total();
    StripedCounts.addTo(total);
    total.commits += FastCounts.commits();
    return total;
  }
}
