package io.optimist.stm.internal.checker.model;

import io.optimist.stm.internal.checker.flow.Memory;
import io.optimist.stm.internal.checker.flow.Step;
import io.optimist.stm.internal.checker.heap.HeapObject;
import io.optimist.stm.internal.checker.heap.Ownership;
import io.optimist.stm.internal.checker.heap.Part;
import io.optimist.stm.internal.checker.heap.Ref;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.heap.View;
import io.optimist.stm.internal.checker.jdk.JdkMethods;
import io.optimist.stm.internal.checker.jdk.JdkTypes;
import io.optimist.stm.internal.checker.jdk.Names;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** What a method of the JDK returns: an element, a view, a copy or something new. */
final class LibraryResults {
  private static final Names COPIES = new Names("toList toArray clone copyOf* collect");
  private static final Names REPLACES = new Names("put set replace setValue");
  private static final Names KEEPS_ELEMENTS = new Names("to*List to*Set toCollection");
  private static final Names MAPS = new Names("map* flatMap* then* handle");

  private final Instances instances;

  LibraryResults(Instances instances) {
    this.instances = instances;
  }

  static boolean makesView(MethodInsnNode node) {
    return JdkMethods.wraps(node)
        || (node.getOpcode() != Opcodes.INVOKESTATIC
            && node.owner.startsWith("java/")
            && JdkTypes.isView(Type.getReturnType(node.desc).getInternalName())
            && !COPIES.contains(node.name));
  }

  /** Returns whether the call wraps its functions in its result, and does not run them. */
  static boolean keepsFunctions(LibraryCall call) {
    String type = call.resultType();
    return JdkTypes.isFunction(type)
        || JdkTypes.isLocalVariable(type)
        || type.equals("java/lang/Thread");
  }

  static Refs handOver(Refs refs) {
    return refs.map(ref -> ref.ownership().isShared() ? ref.with(Ownership.HANDED_OVER) : ref);
  }

  /** Returns the result of a call whose functions have returned {@code computed}. */
  Refs of(LibraryCall call, Refs computed) {
    MethodInsnNode node = call.node();
    String type = call.resultType();
    if (Type.getReturnType(node.desc).getSort() < Type.ARRAY || instances.catalogue.isValue(type)) {
      return new Refs();
    } else if (makesView(node)) {
      return view(call, computed);
    } else if (type.equals(JdkTypes.OBJECT) && !COPIES.contains(node.name)) {
      return element(call, computed);
    } else if (type.equals(node.owner)
        && !call.isStatic()
        && (type.endsWith("Builder") || type.endsWith("Buffer"))) {
      return call.receivers();
    }
    return container(call, computed);
  }

  private Refs view(LibraryCall call, Refs computed) {
    String name = call.node().name;
    if (call.isStatic()) {
      return call.sources().map(ref -> ref.view() == View.SELF ? ref.with(View.VALUES) : ref);
    } else if (MAPS.contains(name)) {
      return container(call, computed).plus(call.receivers().map(ref -> ref.with(View.SOURCE)));
    }
    View view =
        name.matches("keys|.*[kK]eySet")
            ? View.KEYS
            : name.equals("entrySet") ? View.ENTRIES : View.VALUES;
    return call.receivers()
        .map(ref -> view != View.VALUES || ref.view() == View.SELF ? ref.with(view) : ref);
  }

  private Refs element(LibraryCall call, Refs computed) {
    MethodInsnNode node = call.node();
    Refs holders =
        node.name.endsWith("Key")
            ? call.receivers().map(ref -> ref.with(View.KEYS))
            : call.receivers();
    Refs elements = instances.elements(call.step(), call.isStatic() ? call.sources() : holders);
    if (JdkTypes.isLocalVariable(node.owner)) {
      Ownership ownership =
          node.owner.endsWith("TransactionLocal") ? Ownership.NEW : Ownership.HANDED_OVER;
      return elements.plus(computed).map(ref -> ref.with(ownership));
    } else if (JdkMethods.removes(node) || REPLACES.contains(node.name)) {
      return handOver(elements);
    } else if (node.name.matches("compute.*|merge")) {
      return elements; // What the function returned is among them.
    } else if (JdkTypes.isFunction(node.owner) || node.name.matches("orElseGet|reduce|.*ElseGet")) {
      elements.addAll(computed);
    }
    if (node.name.equals("getOrDefault")) {
      elements.addAll(call.arguments().get(1));
    } else if (call.isStatic() || node.name.matches("orElse|cast|reduce")) {
      elements.addAll(call.values());
    }
    return elements;
  }

  private static boolean collectsOtherValues(LibraryCall call) {
    Step step = call.step();
    return call.node().name.equals("collect")
        && !call.arguments().isEmpty()
        && step.producers(step.instruction(), step.instruction().operands.size() - 1)
            .noneMatch(
                collector ->
                    collector.node instanceof MethodInsnNode made
                        && KEEPS_ELEMENTS.contains(made.name));
  }

  private Refs container(LibraryCall call, Refs computed) {
    Step step = call.step();
    Memory memory = step.memory();
    MethodInsnNode node = call.node();
    boolean wrapper = JdkMethods.nameOf(node).startsWith("Collections.synchronized");
    String type = wrapper ? JdkTypes.SYNCHRONIZED_WRAPPER : call.resultType();
    Ref made = memory.allocate(type, type, HeapObject.Kind.INEXACT, null);
    // Such as the write lock of a shared lock.
    boolean part =
        !instances.catalogue.isPlainState(type)
            && call.receivers().any(ref -> ref.ownership() != Ownership.NEW);
    Refs result = Refs.of(wrapper ? made.with(View.VALUES) : made);
    if (keepsFunctions(call)) {
      memory.store(
          result,
          Part.FUNCTIONS,
          call.functions().plus(JdkTypes.isFunction(node.owner) ? call.receivers() : new Refs()));
      return result;
    }
    Refs from = call.receivers().plus(call.sources());
    Refs elements =
        MAPS.contains(node.name) || collectsOtherValues(call)
            ? new Refs()
            : instances.elements(step, from).plus(call.isStatic() ? call.values() : new Refs());
    if (MAPS.contains(node.name) || node.name.matches("generate|iterate|collect")) {
      elements.addAll(
          node.name.startsWith("flatMap") ? instances.elements(step, computed) : computed);
    }
    memory.store(result, Part.ELEMENTS, JdkMethods.removes(node) ? handOver(elements) : elements);
    if (JdkTypes.hasKeys(type) || node.name.equals("clone")) {
      memory.store(result, Part.KEYS, memory.load(from, Part.KEYS));
    }
    instances.keep(call.values());
    return part && step.mode().isTracked() ? result.map(ref -> ref.with(Ownership.OWN)) : result;
  }
}
