package io.optimist.stm.internal.checker.heap;

/** A reference to an abstract object. */
public record Ref(HeapObject object, Ownership ownership, View view) {
  public Ref(HeapObject object, Ownership ownership) {
    this(object, ownership, View.SELF);
  }

  public Ref with(Ownership other) {
    return other == ownership ? this : new Ref(object, other, view);
  }

  public Ref with(View other) {
    return other == view ? this : new Ref(object, ownership, other);
  }
}
