package io.optimist.stm.internal.lab.simulate.machine;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** What takes time on a virtual core. */
public enum Price {
  /** Calling an operation. */
  CALL(10),
  /** One read or write of the set's own code. */
  STEP(1.2),
  /** One load or store in the runtime, out of the core's own cache. */
  ACCESS(0.1),
  /** What a compare-and-set or a full fence adds. */
  ATOMIC(4),
  /** Fetching a line that another core wrote, or taking one that others have read. */
  TRANSFER(40),
  /** One turn of a spinning wait. */
  SPIN(20),
  /** Unwinding an attempt that has failed. */
  ABORT(200),
  /** A call of the operating system: to yield, to sleep or to wake a thread. */
  SYSCALL(1_000),
  /** The delay before a thread that has slept runs again. */
  WAKE(10_000);

  private final double usualNanos;

  Price(double usualNanos) {
    this.usualNanos = usualNanos;
  }

  /** Returns the default of each price, in nanoseconds. */
  public static Map<Price, Double> defaults() {
    Map<Price, Double> prices = new EnumMap<>(Price.class);
    for (Price price : values()) {
      prices.put(price, price.usualNanos);
    }
    return prices;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
