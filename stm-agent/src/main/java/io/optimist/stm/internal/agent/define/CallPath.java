package io.optimist.stm.internal.agent.define;

import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import org.jspecify.annotations.Nullable;

/**
 * The sites by which a twin was first reached. It serves only the JIT.
 *
 * <p>All sites of one signature and kind run through one adapter of the JDK's, and HotSpot takes
 * the third of those inside each other for a recursion. It then inlines no further, and calls
 * through code that knows no target. So such a site is given the other kind, constant or mutable,
 * which has another adapter.
 */
public final class CallPath {
  private static final int MOST_NESTED = 2;

  /** Nothing is inlined through more calls than this. */
  private static final int LONGEST = 12;

  private final @Nullable CallPath outer;
  private final MethodType signature;
  private boolean isConstant;

  /** Adds a site with that erased signature to the path of the twin that holds it. */
  public CallPath(@Nullable CallPath outer, MethodType signature) {
    this.outer = outer;
    this.signature = signature;
  }

  /** Returns the site, or one of the other kind that does the same. */
  public CallSite inlinable(CallSite site) {
    isConstant = site instanceof ConstantCallSite;
    if (nested(isConstant) < MOST_NESTED || nested(!isConstant) >= MOST_NESTED) {
      return site;
    }
    isConstant = !isConstant;
    return isConstant
        ? new ConstantCallSite(site.dynamicInvoker())
        : new MutableCallSite(site.getTarget());
  }

  private int nested(boolean constant) {
    int count = 0;
    CallPath at = outer;
    for (int steps = 0; at != null && steps < LONGEST; steps++, at = at.outer) {
      count += at.isConstant == constant && at.signature.equals(signature) ? 1 : 0;
    }
    return count;
  }
}
