package io.optimist.stm.internal.checker.model;

import io.optimist.stm.internal.checker.flow.Step;
import io.optimist.stm.internal.checker.heap.Ref;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.jdk.JdkTypes;
import io.optimist.stm.internal.checker.program.Instruction;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A call of code that is not analysed, with its arguments sorted by what the callee does with them.
 *
 * @param functions what it calls, or keeps in order to call
 * @param values what it takes as an {@code Object}, and so may store or return
 * @param sources the other arguments, such as collections, which it reads
 */
record LibraryCall(
    Step step,
    MethodInsnNode node,
    Refs receivers,
    List<Refs> arguments,
    Refs functions,
    Refs values,
    Refs sources) {
  static LibraryCall of(Step step, MethodInsnNode node, Refs receivers, List<Refs> arguments) {
    LibraryCall call =
        new LibraryCall(step, node, receivers, arguments, new Refs(), new Refs(), new Refs());
    Type[] parameters = Type.getArgumentTypes(node.desc);
    for (int at = 0; at < parameters.length; at++) {
      String type = parameters[at].getInternalName();
      if (type.equals(JdkTypes.OBJECT)) {
        call.values.addAll(arguments.get(at));
      } else {
        for (Ref ref : arguments.get(at)) {
          (JdkTypes.isFunction(type) || ref.object().lambda() != null
                  ? call.functions
                  : call.sources)
              .add(ref);
        }
      }
    }
    return call;
  }

  boolean isStatic() {
    return node.getOpcode() == Opcodes.INVOKESTATIC;
  }

  boolean constructs() {
    return node.name.equals("<init>");
  }

  /** Returns the internal name of the result's type, or its descriptor if that is primitive. */
  String resultType() {
    return Type.getReturnType(node.desc).getInternalName();
  }

  /** Returns whether the receiver comes out of a chain of calls of which one passes the test. */
  boolean follows(Predicate<MethodInsnNode> test) {
    Set<Instruction> seen = new HashSet<>();
    for (Deque<Instruction> pending = new ArrayDeque<>(List.of(step.instruction()));
        !pending.isEmpty(); ) {
      Instruction user = pending.remove();
      if (user.operands.isEmpty() || user.node instanceof FieldInsnNode) {
        continue;
      }
      for (Instruction producer : step.producers(user, 0).filter(seen::add).toList()) {
        if (producer.node instanceof MethodInsnNode earlier && test.test(earlier)) {
          return true;
        }
        pending.add(producer);
      }
    }
    return false;
  }
}
