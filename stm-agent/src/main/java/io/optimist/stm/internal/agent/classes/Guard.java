package io.optimist.stm.internal.agent.classes;

import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * What {@code stm-guard} adds at build time: a private static method that always throws, and a call
 * of it at the start of each atomic method. The weaver empties that method, and this visitor drops
 * the calls, so the rest of the agent sees the code as it was compiled.
 */
public final class Guard extends MethodVisitor {
  public static final String METHOD = "$stm$requireAgent";

  public Guard(MethodVisitor next) {
    super(Opcodes.ASM9, next);
  }

  /** Writes the body that the guard's method has under the agent. */
  public static void disarm(MethodVisitor method) {
    method.visitCode();
    method.visitInsn(Opcodes.RETURN);
    method.visitMaxs(0, 0);
    method.visitEnd();
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    if (!name.equals(METHOD)) {
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    }
  }
}
