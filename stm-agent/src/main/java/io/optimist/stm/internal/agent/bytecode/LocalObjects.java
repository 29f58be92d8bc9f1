package io.optimist.stm.internal.agent.bytecode;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Finds the arrays and string builders that a method makes and that never leave its variables. No
 * other code can reach one, and it is gone when the method ends, so no barrier or undo ever asks
 * about it. It needs no record, and a builder's methods can run as they are.
 */
public final class LocalObjects {
  private LocalObjects() {}

  /**
   * Returns the instructions that make or use such objects.
   *
   * @param frames what {@code freshness} knows of the code
   */
  public static Set<AbstractInsnNode> in(
      MethodNode code,
      Freshness freshness,
      @Nullable Frame<BasicValue>[] frames,
      boolean withArrays) {
    List<AbstractInsnNode> sources = new ArrayList<>();
    for (AbstractInsnNode instruction : code.instructions) {
      if (sources.size() < Long.SIZE
          && (makesBuilder(instruction) || (withArrays && makesArray(instruction)))) {
        sources.add(instruction);
      }
    }
    if (sources.isEmpty()) {
      return Set.of();
    }
    Origins origins = Origins.of(sources, code);
    for (AbstractInsnNode use : origins.uses()) {
      if (!(use instanceof MethodInsnNode call
          ? usesOnlyValues(call)
          : needsNoBarrier(use, freshness, frames[code.instructions.indexOf(use)]))) {
        origins.reject(use);
      }
    }
    return origins.confined();
  }

  private static boolean makesBuilder(AbstractInsnNode instruction) {
    return instruction.getOpcode() == Opcodes.NEW
        && ((TypeInsnNode) instruction).desc.equals(Origins.BUILDER);
  }

  private static boolean makesArray(AbstractInsnNode instruction) {
    return instruction.getOpcode() == Opcodes.NEWARRAY
        || instruction.getOpcode() == Opcodes.ANEWARRAY;
  }

  private static boolean needsNoBarrier(
      AbstractInsnNode use, Freshness freshness, @Nullable Frame<BasicValue> frame) {
    return frame != null && freshness.isToFreshArray(use.getOpcode(), frame);
  }

  /** Such a method of a builder reads nothing that can change, and calls none of the program. */
  private static boolean usesOnlyValues(MethodInsnNode call) {
    for (Type parameter : Type.getArgumentTypes(call.desc)) {
      if (!isValue(parameter)) {
        return false;
      }
    }
    Type result = Type.getReturnType(call.desc);
    return call.owner.equals(Origins.BUILDER)
        && !call.name.equals("wait")
        && (isValue(result) || result.getInternalName().equals(Origins.BUILDER));
  }

  private static boolean isValue(Type type) {
    return type.getSort() < Type.ARRAY || type.getInternalName().equals("java/lang/String");
  }
}
