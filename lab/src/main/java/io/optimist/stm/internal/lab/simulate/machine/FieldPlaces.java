package io.optimist.stm.internal.lab.simulate.machine;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.lab.simulate.probe.FieldName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where the runtime's numbered fields lie in this JVM, padding included. */
final class FieldPlaces {
  private final List<FieldName> names;
  private final @Nullable Place[] places;

  /** A field's offset in an instance of the class, or in the class itself if it is static. */
  record Place(Class<?> owner, long offset) {}

  FieldPlaces(List<FieldName> names) {
    this.names = names;
    this.places = new Place[names.size()];
  }

  int count() {
    return places.length;
  }

  Place of(int number) {
    Place place = places[number];
    if (place == null) {
      place = find(names.get(number));
      places[number] = place;
    }
    return place;
  }

  private static Place find(FieldName field) {
    try {
      Class<?> owner = Class.forName(field.owner(), false, null);
      return new Place(
          owner,
          field.isStatic()
              ? Memory.staticFieldOffset(owner, field.name())
              : Memory.fieldOffset(owner, field.name()));
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
