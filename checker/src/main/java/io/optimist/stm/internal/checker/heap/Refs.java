package io.optimist.stm.internal.checker.heap;

import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * What one variable or slot may hold. It only grows, and only up to a limit, which bounds the time
 * that a large program takes at the price of findings there.
 */
public final class Refs implements Iterable<Ref> {
  private static final int LIMIT = 48;

  private Set<Ref> refs = Set.of();

  public static Refs of(Ref ref) {
    Refs one = new Refs();
    one.add(ref);
    return one;
  }

  public boolean add(Ref ref) {
    if (refs.isEmpty()) {
      refs = new LinkedHashSet<>(4);
    }
    return refs.size() < LIMIT && refs.add(ref);
  }

  /** Returns whether any was new. */
  public boolean addAll(Refs others) {
    boolean grown = false;
    for (Ref ref : others) {
      grown |= add(ref);
    }
    return grown;
  }

  public Refs map(UnaryOperator<Ref> change) {
    Refs changed = new Refs();
    refs.forEach(ref -> changed.add(change.apply(ref)));
    return changed;
  }

  public Refs flatMap(Function<Ref, Refs> expansion) {
    Refs all = new Refs();
    refs.forEach(ref -> all.addAll(expansion.apply(ref)));
    return all;
  }

  public Refs filter(Predicate<Ref> test) {
    Refs kept = new Refs();
    for (Ref ref : refs) {
      if (test.test(ref)) {
        kept.add(ref);
      }
    }
    return kept;
  }

  public Refs plus(Refs others) {
    Refs both = new Refs();
    both.addAll(this);
    both.addAll(others);
    return both;
  }

  public boolean any(Predicate<Ref> test) {
    for (Ref ref : refs) {
      if (test.test(ref)) {
        return true;
      }
    }
    return false;
  }

  public boolean isEmpty() {
    return refs.isEmpty();
  }

  @Override
  public Iterator<Ref> iterator() {
    return refs.iterator();
  }
}
