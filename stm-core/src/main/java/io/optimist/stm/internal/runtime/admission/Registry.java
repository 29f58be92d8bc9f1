package io.optimist.stm.internal.runtime.admission;

import java.util.Arrays;

/** A list that only grows, and that any thread may scan without a lock. */
public final class Registry<T> {
  private volatile Object[] members = new Object[4];
  private volatile int size;

  public int size() {
    return size;
  }

  @SuppressWarnings("unchecked") // Only add stores.
  public T get(int index) {
    return (T) members[index];
  }

  /** Adds a member that is fully built, and returns it. */
  public synchronized T add(T member) {
    int count = size;
    Object[] grown = count < members.length ? members : Arrays.copyOf(members, 2 * count);
    grown[count] = member;
    members = grown;
    size = count + 1;
    return member;
  }
}
