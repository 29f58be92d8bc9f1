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
  /** One load in the runtime, from the core's own cache. */
  LOAD(0.1),
  /** One store in the runtime, to a line that the core has to itself. */
  STORE(0.6),
  /** A compare-and-set on such a line, or a full fence. */
  ATOMIC(8),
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
