package io.optimist.stm.internal.runtime.scope;

import org.jspecify.annotations.Nullable;

/** A field or an element, by the identity of its holder. */
final class Location {
  final Object holder;
  final long offset;

  Location(Object holder, long offset) {
    this.holder = holder;
    this.offset = offset;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Location location
        && location.holder == holder
        && location.offset == offset;
  }

  @Override
  public int hashCode() {
    return 31 * System.identityHashCode(holder) + (int) offset;
  }
}
