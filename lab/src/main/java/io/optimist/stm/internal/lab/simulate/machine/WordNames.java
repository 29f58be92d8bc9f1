package io.optimist.stm.internal.lab.simulate.machine;

import io.optimist.stm.internal.lab.schedules.step.Layout;
import io.optimist.stm.internal.runtime.admission.DescriptorPool;
import io.optimist.stm.internal.runtime.admission.SerialGate;
import io.optimist.stm.internal.runtime.log.ReadLog;
import io.optimist.stm.internal.runtime.search.Links;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.unlogged.StripedCounts;
import io.optimist.stm.internal.runtime.word.Clock;
import io.optimist.stm.internal.runtime.word.Words;
import io.optimist.stm.internal.runtime.write.Privatization;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Names the objects that cores share, by the part of the runtime that they are reached from. */
final class WordNames {
  private static final String RUNTIME = "io.optimist.stm.internal.";

  /** Parts of a descriptor that other attempts look into. */
  private static final Map<Class<?>, String> PARTS =
      Map.of(Privatization.class, "privatization", ReadLog.class, "read logs");

  private final IdentityHashMap<Object, String> names = new IdentityHashMap<>();

  WordNames() {
    nameWithParts(Clock.class, "clock");
    nameWithParts(Words.class, "table of version words");
    nameWithParts(SerialGate.class, "serial gate");
    nameWithParts(Links.class, "link epochs");
    nameWithParts(StripedCounts.class, "counts of unlogged attempts");
    nameWithParts(DescriptorPool.class, "descriptors");
    nameWithParts(Setup.POLICY, "policy's lock");
  }

  String of(Object holder) {
    Class<?> type = holder instanceof Class<?> statics ? statics : holder.getClass();
    return names.getOrDefault(holder, type.getSimpleName() + (isOurs(type) ? "" : " objects"));
  }

  private void name(@Nullable Object object, String inherited) {
    if (object == null || !(object.getClass().isArray() || isOurs(object.getClass()))) {
      return;
    }
    nameWithParts(object, inherited);
  }

  private void nameWithParts(Object object, String inherited) {
    String name = PARTS.getOrDefault(object.getClass(), inherited);
    if (names.putIfAbsent(object, name) != null) {
      return;
    }
    if (object instanceof Object[] array) {
      Stream.of(array).forEach(element -> name(element, name));
    } else {
      // Only its arrays are part of a named object; the rest belongs to the descriptor.
      for (Layout.Slot slot : Layout.of(object)) {
        name(slot.read(object), slot.type().isArray() ? name : inherited);
      }
    }
  }

  private static boolean isOurs(Class<?> type) {
    return type.getClassLoader() == null && type.getName().startsWith(RUNTIME);
  }
}
