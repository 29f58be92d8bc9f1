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
import java.util.Arrays;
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

  private final Map<Object, String> names = new IdentityHashMap<>();

  WordNames() {
    name(Clock.class, "clock");
    name(Words.class, "table of version words");
    name(SerialGate.class, "serial gate");
    name(Links.class, "link epochs");
    name(StripedCounts.class, "counts of unlogged attempts");
    name(DescriptorPool.class, "descriptors");
    name(Setup.POLICY, "policy's lock");
  }

  String of(Object holder) {
    Class<?> type = holder instanceof Class<?> statics ? statics : holder.getClass();
    return names.getOrDefault(holder, type.getSimpleName() + (isOurs(type) ? "" : " objects"));
  }

  private void name(Object object, String inherited) {
    String name = PARTS.getOrDefault(object.getClass(), inherited);
    if (names.putIfAbsent(object, name) != null) {
      return;
    }
    Stream<@Nullable Object> parts =
        object instanceof Object[] array
            ? Arrays.stream(array)
            : Layout.of(object).stream().map(slot -> slot.read(object));
    parts.forEach(
        part -> {
          if (part != null && (part.getClass().isArray() || isOurs(part.getClass()))) {
            name(part, part.getClass().isArray() ? name : inherited);
          }
        });
  }

  private static boolean isOurs(Class<?> type) {
    return type.getClassLoader() == null && type.getName().startsWith(RUNTIME);
  }
}
