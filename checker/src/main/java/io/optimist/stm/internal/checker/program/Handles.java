package io.optimist.stm.internal.checker.program;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Finds the plain classes whose objects callers hold in order to name them to transactions, as the
 * accounts of {@code transfer(from, to)}. Returning one is no fault; using it outside is.
 */
final class Handles {
  private Handles() {}

  /** Returns the types of the parameters that atomic methods change. */
  static Set<String> of(List<ClassInfo> classes) {
    Set<String> types = new HashSet<>();
    classes.stream()
        .flatMap(type -> type.methods().stream())
        .filter(method -> method.isAtomic() && method.hasCode() && !method.is(Opcodes.ACC_PRIVATE))
        .forEach(
            method -> changedParameters(method).forEach(type -> types.add(type.getInternalName())));
    return types;
  }

  private static Stream<Type> changedParameters(MethodInfo method) {
    int first = method.is(Opcodes.ACC_STATIC) ? 0 : 1;
    return method.body().stream()
        .filter(Handles::changesFirstOperand)
        .flatMapToInt(instruction -> Arrays.stream(instruction.operands.get(0)))
        .filter(producer -> ~producer >= first)
        .mapToObj(producer -> method.parameters().get(~producer));
  }

  private static boolean changesFirstOperand(Instruction instruction) {
    int opcode = instruction.node.getOpcode();
    return opcode == Opcodes.PUTFIELD
        || (opcode != Opcodes.INVOKESTATIC
            && instruction.node instanceof MethodInsnNode call
            && call.desc.endsWith(")V"));
  }
}
