package io.optimist.stm.internal.runtime.setup;

import io.optimist.stm.internal.jit.ForceInline;
import java.util.ArrayList;
import java.util.List;

/** What the runtime knows about one atomic method. */
public class AtomicMethod {
  /** What the name of every twin's class contains. */
  public static final String TWIN_MARK = "$$Stm$";

  /** So much work repays the making of light twins, which a short program is spared. */
  private static final int HOT = 100;

  /** By number. A name keeps no class from being unloaded. */
  private static final List<String> NAMES = new ArrayList<>();

  private final int number;
  private final String name;
  private final boolean strict;
  private final boolean irrevocable;

  /** A guess from the bytecode, withdrawn if a run proves it wrong. */
  private boolean onlySearches;

  /** Counts to just beyond {@link #HOT}. Threads may lose each other's counts. */
  private int heat;

  protected AtomicMethod(String name, boolean strict, boolean irrevocable, boolean onlySearches) {
    this.number = register(name);
    this.name = name;
    this.strict = strict;
    this.irrevocable = irrevocable;
    this.onlySearches = onlySearches && !strict && !irrevocable;
  }

  public static synchronized String nameOf(int number) {
    return NAMES.get(number);
  }

  private static synchronized int register(String name) {
    NAMES.add(name);
    return NAMES.size() - 1;
  }

  public final int number() {
    return number;
  }

  /** Returns the method as {@code binary.ClassName#method}. */
  public final String name() {
    return name;
  }

  public final boolean isStrict() {
    return strict;
  }

  public final boolean isIrrevocable() {
    return irrevocable;
  }

  public final boolean onlySearches() {
    return onlySearches;
  }

  @ForceInline
  public final boolean isCold() {
    return Setup.PHASED && heat <= HOT;
  }

  /** Counts long stretches of a transaction, each of which is worth a call. */
  public final void warm(int stretches) {
    if (Setup.PHASED && heat < HOT) {
      heat = Math.min(HOT, heat + stretches);
    }
  }

  /** Called on each entry to the tracked engine. */
  @ForceInline
  public final void countCall() {
    if (isCold() && ++heat > HOT) {
      becomeHot();
    }
  }

  /** Has later calls try the fast engine. It may be called more than once. */
  protected void becomeHot() {}

  /** Called when an exception is about to reach the caller, after the transaction has ended. */
  public void beforeThrowing(Throwable thrown) {}

  public final void doesMoreThanSearch() {
    onlySearches = false;
  }
}
