package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.barrier.LightFields;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.fast.FastUndoLog;
import io.optimist.stm.internal.runtime.word.Shape;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Saves all of an object at once, so that a light twin may treat it as fresh. */
final class Snapshots {
  static final MethodHandle SAVE =
      Handles.findStatic(Snapshots.class, "save", Object.class, Object.class, long.class);

  private static final ClassValue<Layout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          return new Layout();
        }
      };

  private Snapshots() {}

  static @Nullable Object save(@Nullable Object object, long token) {
    if (object == null) {
      return null;
    }
    for (Place field : fieldsOf(object.getClass())) {
      long offset = field.offset();
      long place = FastUndoLog.place(offset, field.shape());
      int kind = Shape.kind(field.shape());
      if (kind == Memory.REFERENCE) {
        LightFields.save(object, Memory.getReference(object, offset), place, token);
      } else {
        LightFields.save(object, Memory.getBits(object, offset, kind), place, token);
      }
    }
    return object;
  }

  private static Place[] fieldsOf(Class<?> type) {
    Layout layout = LAYOUTS.get(type);
    Place[] fields = layout.fields;
    if (fields != null) {
      return fields;
    }
    throw new PendingLink() {
      private static final long serialVersionUID = 1;

      @Override
      void tryToLink() {
        layout.fields = savedFields(type);
      }
    };
  }

  /** Those that a light twin would save one by one. */
  private static Place[] savedFields(Class<?> type) {
    List<Place> fields = new ArrayList<>();
    for (Class<?> at = type; at != null; at = at.getSuperclass()) {
      for (FieldInfo field : ClassInfo.of(at).fields()) {
        if (!field.isStatic()
            && !field.isFinal()
            && Catalogue.isTracked(field)
            && !Catalogue.publishes(field)) {
          fields.add(new Place(field.offset(), field.shape()));
        }
      }
    }
    return fields.toArray(new Place[0]);
  }

  private record Place(long offset, int shape) {}

  private static final class Layout {
    volatile Place @Nullable [] fields;
  }
}
