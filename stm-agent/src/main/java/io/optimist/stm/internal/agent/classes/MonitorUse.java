package io.optimist.stm.internal.agent.classes;

import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Finds whether a class has a {@code synchronized} block, which may well lock its own instance. */
final class MonitorUse extends ClassVisitor {
  private boolean found;

  private MonitorUse() {
    super(Opcodes.ASM9);
  }

  static boolean isIn(byte[] classFile) {
    for (byte each : classFile) {
      if (each == (byte) Opcodes.MONITORENTER) { // Most small classes need no parsing.
        var search = new MonitorUse();
        new ClassReader(classFile).accept(search, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        return search.found;
      }
    }
    return false;
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    return new MethodVisitor(Opcodes.ASM9) {
      @Override
      public void visitInsn(int opcode) {
        found |= opcode == Opcodes.MONITORENTER && (access & Opcodes.ACC_STATIC) == 0;
      }
    };
  }
}
