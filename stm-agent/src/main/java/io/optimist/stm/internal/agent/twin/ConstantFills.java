package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.bytecode.UntwinnableException;
import io.optimist.stm.internal.agent.bytecode.Values;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Recognises a {@link LazyCache} that is filled with a new object which depends on nothing mutable,
 * as a collection's view does. Such a fill may stay, whatever the attempt has written before.
 */
final class ConstantFills {
  private static final int DEEPEST_CONSTRUCTOR = 6;

  private ConstantFills() {}

  static boolean isIn(MethodNode getter, Class<?> host, FieldInfo cache)
      throws UntwinnableException {
    for (AbstractInsnNode instruction : getter.instructions) {
      boolean allowed =
          instruction instanceof FieldInsnNode access
              ? access.name.equals(cache.name()) && access.desc.equals(cache.descriptor())
              : instruction instanceof JumpInsnNode
                  || instruction.getOpcode() == Opcodes.INSTANCEOF
                  || onlyBuilds(instruction, host, DEEPEST_CONSTRUCTOR);
      if (!allowed) {
        return false;
      }
    }
    return true;
  }

  private static boolean onlyBuilds(AbstractInsnNode instruction, Class<?> host, int depth)
      throws UntwinnableException {
    if (!(instruction instanceof MethodInsnNode call)) {
      int opcode = instruction.getOpcode();
      return LazyCache.onlyMoves(instruction)
          || Flow.isReturn(instruction)
          || opcode == Opcodes.NEW
          || (opcode >= Opcodes.POP && opcode <= Opcodes.SWAP);
    }
    if (!call.name.equals("<init>")) {
      return call.owner.equals("java/util/Objects") && call.name.equals("requireNonNull");
    }
    Class<?> type = depth == 0 ? null : Members.tryLoad(host, call.owner);
    return type != null && onlySetsItself(ClassInfo.of(type).method(call.name, call.desc), depth);
  }

  private static boolean onlySetsItself(@Nullable MethodInfo constructor, int depth)
      throws UntwinnableException {
    MethodInfo.Source source = constructor == null ? null : constructor.source();
    if (constructor == null || source == null) {
      return false;
    }
    @Nullable Frame<BasicValue>[] frames = Values.analyze(source.code);
    for (int at = 0; at < frames.length; at++) {
      AbstractInsnNode step = source.code.instructions.get(at);
      Frame<BasicValue> frame = frames[at];
      boolean setsOwnField =
          frame != null
              && step.getOpcode() == Opcodes.PUTFIELD
              && Values.SELF.equals(Values.under(1, frame));
      if (!setsOwnField && !onlyBuilds(step, constructor.declaring().type(), depth - 1)) {
        return false;
      }
    }
    return true;
  }
}
