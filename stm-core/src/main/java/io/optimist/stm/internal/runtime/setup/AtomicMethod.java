package io.optimist.stm.internal.runtime.setup;

/** What the runtime knows about one atomic method. */
public class AtomicMethod {
  /** What the name of every twin's class contains. */
  public static final String TWIN_MARK = "$$Stm$";

  /** The method of a twin's class that runs it as a transaction. */
  public static final String ENTRY_STUB = "$atomic";

  private final String name;
  private final boolean strict;
  private final boolean irrevocable;

  /** A guess from the bytecode, withdrawn if a run proves it wrong. */
  private boolean onlySearches;

  protected AtomicMethod(String name, boolean strict, boolean irrevocable, boolean onlySearches) {
    this.name = name;
    this.strict = strict;
    this.irrevocable = irrevocable;
    this.onlySearches = onlySearches && !strict && !irrevocable;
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

  /** Called when an exception is about to reach the caller, after the transaction has ended. */
  public void beforeThrowing(Throwable thrown) {}

  public final void doesMoreThanSearch() {
    onlySearches = false;
  }
}
