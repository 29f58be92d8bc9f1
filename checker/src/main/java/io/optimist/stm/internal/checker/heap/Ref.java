package io.optimist.stm.internal.checker.heap;

import org.jspecify.annotations.Nullable;

/** A reference to an abstract object. */
public record Ref(HeapObject object, Ownership ownership, View view) {
  public Ref(HeapObject object, Ownership ownership) {
    this(object, ownership, View.SELF);
  }

  // Written out, since the analysis spends much of its time here.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Ref ref
        && object == ref.object
        && ownership == ref.ownership
        && view == ref.view;
  }

  @Override
  public int hashCode() {
    return object.hashCode() + 31 * ownership.hashCode() + view.hashCode();
  }

  public Ref with(Ownership other) {
    return other == ownership ? this : new Ref(object, other, view);
  }

  public Ref with(View other) {
    return other == view ? this : new Ref(object, ownership, other);
  }
}
