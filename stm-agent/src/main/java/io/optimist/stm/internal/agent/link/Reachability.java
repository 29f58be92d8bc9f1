package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.catalogue.Trait;
import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.jdk.Memory;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds whether a method of the JDK could come upon the program's code, by a search of the heap
 * from its arguments. To call back it needs a class that is not the JDK's, an instance of one, or
 * an object that finds classes by name. A graph that is too large to search at each call is taken
 * to hold one.
 */
final class Reachability {

  // In steps, of which a null takes one.
  private static final int STEPS_PER_OBJECT = 8;
  private static final int MOST_STEPS = 8192;

  private static final ClassValue<Layout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          StackRoom.forLinking();
          return new Layout(type);
        }
      };

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final ArrayDeque<Object> pending = new ArrayDeque<>();
  private int steps;

  private Reachability() {}

  /**
   * Searches from the arguments.
   *
   * @param registry a class whose static fields are searched too
   */
  static boolean leadsToProgram(@Nullable Object[] arguments, @Nullable Class<?> registry) {
    var search = new Reachability();
    boolean found =
        search.visitAll(arguments)
            || (registry != null && search.visitAll(registry, LAYOUTS.get(registry).statics));
    while (!found && !search.pending.isEmpty()) {
      Object next = search.pending.remove();
      found =
          next instanceof Object[] elements
              ? search.visitAll(elements)
              : search.visitAll(next, LAYOUTS.get(next.getClass()).fields);
    }
    return found;
  }

  private boolean visitAll(@Nullable Object[] elements) {
    for (Object element : elements) {
      if (visit(element)) {
        return true;
      }
    }
    return false;
  }

  private boolean visitAll(Object holder, long[] offsets) {
    for (long offset : offsets) {
      if (visit(Memory.getReference(holder, offset))) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether the search is over. */
  private boolean visit(@Nullable Object object) {
    if (object == null) {
      return ++steps > MOST_STEPS;
    }
    steps += STEPS_PER_OBJECT;
    Layout layout = LAYOUTS.get(object.getClass());
    if (layout.hasParts && seen.add(object)) {
      pending.add(object);
    }
    return layout.isProgram
        || (object instanceof Class<?> type && !ClassFiles.isPlatform(type.getClassLoader()))
        || steps > MOST_STEPS;
  }

  /** What the search needs to know of a class. */
  private static final class Layout {
    private static final long[] NONE = {};

    final boolean isProgram;
    final boolean hasParts;
    final long[] fields;
    final long[] statics;

    Layout(Class<?> type) {
      if (type.isArray()) {
        isProgram = false;
        hasParts = mayLeadOn(type.descriptorString());
        fields = NONE;
        statics = NONE;
        return;
      }
      isProgram =
          !ClassFiles.isPlatform(type.getClassLoader()) || Catalogue.has(type, Trait.FINDS_CODE);
      boolean isSearched = !isProgram && !isUnfollowed(type);
      fields = isSearched ? offsets(type, false) : NONE;
      statics = isSearched ? offsets(type, true) : NONE;
      hasParts = fields.length > 0;
    }

    /**
     * The JDK's own threads, class loaders and references count with the classes that they extend.
     */
    private static boolean isUnfollowed(Class<?> start) {
      for (Class<?> type = start; type != null; type = type.getSuperclass()) {
        if (type != Object.class && type != Record.class && Catalogue.has(type, Trait.UNFOLLOWED)) {
          return true;
        }
      }
      return false;
    }

    private static long[] offsets(Class<?> start, boolean statics) {
      List<Long> found = new ArrayList<>();
      if (start.isHidden()) { // A lambda's class has no file.
        for (Field field : start.getDeclaredFields()) {
          if (!statics
              && !Modifier.isStatic(field.getModifiers())
              && mayLeadOn(field.getType().descriptorString())) {
            found.add(Memory.fieldOffset(start, field.getName()));
          }
        }
      }
      for (Class<?> type = start; type != null; type = statics ? null : type.getSuperclass()) {
        for (FieldInfo field : ClassInfo.of(type).fields()) {
          if (field.isStatic() == statics && mayLeadOn(field.descriptor())) {
            found.add(field.offset());
          }
        }
      }
      long[] offsets = new long[found.size()];
      for (int i = 0; i < offsets.length; i++) {
        offsets[i] = found.get(i);
      }
      return offsets;
    }

    private static boolean mayLeadOn(String descriptor) {
      return descriptor.endsWith(";") && !descriptor.endsWith("Ljava/lang/String;");
    }
  }
}
