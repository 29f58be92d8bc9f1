package io.optimist.stm.internal.lab.simulate.machine;

import org.jspecify.annotations.Nullable;

/** Finds the lines of the runtime's fields for one core, which mostly uses the same objects. */
final class FieldLines {
  private final FieldPlaces places;
  private final Heap heap;

  // By field, as of its last use.
  private final @Nullable Object[] holders;
  private final @Nullable Line[] lines;

  FieldLines(FieldPlaces places, Heap heap) {
    this.places = places;
    this.heap = heap;
    holders = new Object[places.count()];
    lines = new Line[places.count()];
  }

  /** A static field has no holder. */
  Line lineOf(@Nullable Object holder, int field) {
    Line line = lines[field];
    return line != null && holders[field] == holder ? line : find(holder, field);
  }

  private Line find(@Nullable Object holder, int field) {
    FieldPlaces.Place place = places.of(field);
    Line line = heap.lineAt(holder == null ? place.owner() : holder, place.offset());
    holders[field] = holder;
    lines[field] = line;
    return line;
  }
}
