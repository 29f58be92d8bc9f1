package io.optimist.stm.internal.checker.model;

import io.optimist.stm.internal.checker.flow.Memory;
import io.optimist.stm.internal.checker.flow.Step;
import io.optimist.stm.internal.checker.heap.Part;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.jdk.JdkMethods;
import io.optimist.stm.internal.checker.jdk.JdkTypes;
import org.objectweb.asm.tree.MethodInsnNode;

/** What a method of the JDK puts into its receiver or an argument, and what it takes out. */
final class LibraryStores {
  private LibraryStores() {}

  /** Applies a call whose functions have returned {@code computed}. */
  static void apply(LibraryCall call, Refs computed, Instances instances) {
    Step step = call.step();
    Memory memory = step.memory();
    MethodInsnNode node = call.node();
    int changed = JdkMethods.changedArgument(node);
    if (changed >= 0) {
      Refs from =
          node.name.equals("arraycopy")
              ? call.arguments().get(0)
              : call.receivers().plus(call.sources());
      Refs added =
          instances
              .elements(step, from)
              .plus(node.name.equals("arraycopy") ? computed : computed.plus(call.values()));
      memory.store(
          call.arguments().get(changed),
          Part.ELEMENTS,
          call.isStatic() ? added : LibraryResults.handOver(added));
    } else if (JdkMethods.removes(node) && !node.name.equals("getAndSet")) {
      memory.unlink(
          instances
              .elements(step, call.receivers())
              .plus(memory.load(call.receivers(), Part.KEYS)));
    } else if (call.constructs() || JdkMethods.changes(node, node.owner)) {
      boolean keyed = JdkTypes.hasKeys(node.owner) && call.arguments().size() > 1;
      Refs values =
          keyed
              ? call.arguments()
                  .get(call.arguments().size() - 1)
                  .filter(ref -> call.values().any(ref::equals))
              : call.values();
      if (JdkTypes.hasKeys(node.owner)) {
        memory.store(
            call.receivers(),
            Part.KEYS,
            keyed ? call.arguments().get(0) : memory.load(call.sources(), Part.KEYS));
      }
      memory.store(
          call.receivers(), Part.ELEMENTS, values.plus(instances.elements(step, call.sources())));
      if (node.name.matches("compute.*|merge|replaceAll|.*[uU]pdate.*")) {
        memory.store(call.receivers(), Part.ELEMENTS, computed);
      } else if (call.constructs()) {
        memory.store(call.receivers(), Part.FUNCTIONS, call.functions());
      } else if (!call.arguments().isEmpty()) {
        memory.retain(call.receivers(), step.instruction().operands.size() - 1);
      }
      instances.keep(values);
    }
  }
}
