package io.optimist.stm.internal.checker.model;

import io.optimist.stm.internal.checker.flow.Step;
import io.optimist.stm.internal.checker.heap.Heap;
import io.optimist.stm.internal.checker.heap.HeapObject;
import io.optimist.stm.internal.checker.heap.Ownership;
import io.optimist.stm.internal.checker.heap.Part;
import io.optimist.stm.internal.checker.heap.Ref;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.heap.View;
import io.optimist.stm.internal.checker.jdk.JdkCatalogue;
import io.optimist.stm.internal.checker.jdk.JdkTypes;
import io.optimist.stm.internal.checker.program.FieldInfo;
import io.optimist.stm.internal.checker.program.Program;
import io.optimist.stm.internal.checker.program.Roles;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Type;

/** The objects that there are of each type, and those that come from code that is not analysed. */
final class Instances {
  final JdkCatalogue catalogue = new JdkCatalogue();

  /**
   * The lambdas that have been stored, or given to unknown code, which may run them at any time.
   */
  final Set<HeapObject> keptLambdas = new LinkedHashSet<>();

  /** The classes of the program whose instances have been asked for. */
  final Set<String> wanted = new LinkedHashSet<>();

  private final Program program;
  private final Roles roles;
  private final Heap heap;
  private final Map<HeapObject, HeapObject> foreignElements = new HashMap<>();
  private final Set<HeapObject> emptyWhenRead = new LinkedHashSet<>();

  Instances(Program program, Roles roles, Heap heap) {
    this.program = program;
    this.roles = roles;
    this.heap = heap;
  }

  /** Makes an object, which from then on may be the one that an unknown caller passes. */
  Ref create(Step step, String type) {
    Ref made = step.memory().allocate(type, type, HeapObject.Kind.EXACT, null);
    if (roles.isFollowed(type)) {
      program.supertypes(type).stream()
          .filter(roles::isFollowed)
          .forEach(each -> heap.store(heap.statics(), each, Refs.of(made.with(Ownership.SHARED))));
    }
    return made;
  }

  Refs all(Step step, String type) {
    wanted.add(type);
    return step.memory().load(step.memory().statics(), type);
  }

  boolean hasAny(String type) {
    return !heap.load(heap.statics(), type, () -> {}).isEmpty();
  }

  /** Returns a value of which only the type is known. It is the caller's own if it is the JDK's. */
  Refs foreign(Step step, Object label, Type type) {
    if (type.getSort() < Type.ARRAY || catalogue.isValue(type.getInternalName())) {
      return new Refs();
    }
    String name = type.getInternalName();
    return roles.isFollowed(name)
        ? all(step, name)
        : Refs.of(step.memory().allocate(label, name, HeapObject.Kind.FOREIGN, null));
  }

  /** Returns the value of a field that the program never assigns. */
  Refs injected(Step step, FieldInfo field, Type type) {
    Refs value = step.memory().load(step.memory().statics(), field);
    if (value.isEmpty() || roles.isFollowed(type.getInternalName())) {
      value = foreign(step, field, type).map(ref -> ref.with(Ownership.SHARED));
      heap.store(heap.statics(), field, value);
    }
    return value;
  }

  /** Returns what an array, a collection or a view of one yields. */
  Refs elements(Step step, Refs containers) {
    return containers.flatMap(
        ref ->
            switch (ref.view()) {
              case SELF, VALUES, ENTRY -> part(step, ref, Part.ELEMENTS);
              case KEYS -> part(step, ref, Part.KEYS);
              case ENTRIES -> Refs.of(ref.with(View.ENTRY));
              case SOURCE -> new Refs();
            });
  }

  private Refs part(Step step, Ref container, Part part) {
    Refs known = step.memory().load(Refs.of(container), part);
    if (container.object().kind() == HeapObject.Kind.FOREIGN) {
      HeapObject element = foreignElements.get(container.object());
      if (element == null) {
        element = new HeapObject(JdkTypes.OBJECT, HeapObject.Kind.FOREIGN, null);
        foreignElements.put(container.object(), element);
        foreignElements.put(element, element);
      }
      known.add(new Ref(element, container.ownership()));
    } else if (known.isEmpty()
        && part == Part.ELEMENTS
        && container.ownership() == Ownership.SHARED) {
      emptyWhenRead.add(container.object());
    }
    String type = container.object().type();
    return type.startsWith("[L") ? cast(step, known, Type.getType(type.substring(1))) : known;
  }

  /** Lets each shared container that the program reads and never fills hold unknown objects. */
  void fillEmptyContainers() {
    for (HeapObject object : emptyWhenRead) {
      Ref container = new Ref(object, Ownership.SHARED);
      if (heap.load(container, Part.ELEMENTS, () -> {}).isEmpty()) {
        HeapObject unknown = new HeapObject(JdkTypes.OBJECT, HeapObject.Kind.FOREIGN, null);
        heap.store(container, Part.ELEMENTS, Refs.of(new Ref(unknown, Ownership.SHARED)));
      }
    }
    emptyWhenRead.clear();
  }

  void keep(Refs values) {
    values
        .filter(ref -> ref.object().lambda() != null)
        .forEach(ref -> keptLambdas.add(ref.object()));
  }

  /** Returns those that can be of the type. */
  Refs cast(Step step, Refs refs, Type type) {
    if (refs.isEmpty()
        || type.getSort() < Type.ARRAY
        || catalogue.isValue(type.getInternalName())) {
      return new Refs();
    }
    String target = type.getInternalName();
    if (target.equals(JdkTypes.OBJECT)) {
      return refs;
    }
    Refs passed = refs.filter(ref -> mayBe(ref, target));
    if (roles.isFollowed(target)) {
      for (Ref ref : refs) {
        if (ref.object().kind() == HeapObject.Kind.FOREIGN
            && ref.view() == View.SELF
            && program.isSubtype(target, ref.object().type())) {
          Ownership ownership =
              ref.ownership() == Ownership.OWN ? Ownership.SHARED : ref.ownership();
          passed.addAll(all(step, target).map(each -> each.with(ownership)));
        }
      }
    }
    return passed;
  }

  private boolean mayBe(Ref ref, String target) {
    String type = ref.object().type();
    boolean exact = ref.object().kind() == HeapObject.Kind.EXACT;
    if (ref.view() != View.SELF) {
      return !roles.isFollowed(target) && !target.startsWith("[");
    } else if (type.startsWith("[") || target.startsWith("[")) {
      return target.startsWith("[")
          && (type.startsWith("[") || (!exact && type.equals(JdkTypes.OBJECT)));
    } else if (program.isSubtype(type, target) || program.find(target) == null) {
      return true;
    }
    return !exact && !roles.isFollowed(target) && program.isSubtype(target, type);
  }

  /** Returns the nearest type of a receiver whose code is not analysed. */
  String libraryType(Ref ref, String declared) {
    String type = ref.object().type();
    if (roles.isFollowed(type)) {
      return program.supertypes(type).stream()
          .filter(each -> !roles.isFollowed(each))
          .findFirst()
          .orElse(JdkTypes.OBJECT);
    }
    return ref.object().kind() != HeapObject.Kind.EXACT
            && ref.view() == View.SELF
            && program.isSubtype(declared, type)
        ? declared
        : type;
  }

  /** Returns those that are arrays, plain collections or the like, with no lock of their own. */
  Refs plainState(Refs refs, String declared) {
    return refs.filter(
        ref -> {
          String type = libraryType(ref, declared);
          boolean stateless =
              roles.isFollowed(ref.object().type())
                  && (type.startsWith("java/lang/") || type.contains("/Abstract"));
          return !stateless && ref.object().lambda() == null && catalogue.isPlainState(type);
        });
  }
}
