package io.optimist.stm.internal.agent.weave;

import io.optimist.stm.internal.agent.patch.JdkPatches;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Has the JDK patched before a class can define a hidden one. Whether it does so directly, by
 * reflection or through a handle, some instruction names the method.
 */
final class HiddenClassUses extends ClassVisitor {
  private HiddenClassUses(ClassVisitor next) {
    super(Opcodes.ASM9, next);
  }

  static byte[] apply(byte[] bytes) {
    ClassReader reader = new ClassReader(bytes);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(new HiddenClassUses(writer), 0);
    return writer.toByteArray();
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    return new Announcer(super.visitMethod(access, name, descriptor, signature, exceptions));
  }

  private static final class Announcer extends MethodVisitor {
    Announcer(MethodVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      announce(name);
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    }

    @Override
    public void visitLdcInsn(Object value) {
      announce(value);
      super.visitLdcInsn(value);
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String descriptor, Handle bootstrap, Object... arguments) {
      for (Object argument : arguments) {
        announce(argument);
      }
      super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
    }

    @Override
    public void visitMaxs(int maxStack, int maxLocals) {
      super.visitMaxs(maxStack + 1, maxLocals);
    }

    private void announce(Object constant) {
      Object name = constant instanceof Handle handle ? handle.getName() : constant;
      if (name instanceof String method && JdkPatches.definesHiddenClass(method)) {
        super.visitLdcInsn(method);
        super.visitMethodInsn(
            Opcodes.INVOKESTATIC,
            Type.getInternalName(JdkPatches.class),
            "beforeUseOf",
            "(Ljava/lang/String;)V",
            false);
      }
    }
  }
}
