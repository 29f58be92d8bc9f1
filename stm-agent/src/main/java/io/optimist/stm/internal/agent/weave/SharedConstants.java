package io.optimist.stm.internal.agent.weave;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.Values;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Has a class get its dynamic constants from the agent, by their place in its constant pool. The
 * JVM would keep each value to itself, and the class's twins would compute a second.
 */
final class SharedConstants extends ClassVisitor {
  private static final Handle BOOTSTRAP =
      new Handle(
          Opcodes.H_INVOKESTATIC,
          Signatures.BOOTSTRAPS,
          "constant",
          "("
              + Signatures.LOOKUP
              + "Ljava/lang/String;"
              + Signatures.CLASS
              + "I)"
              + Signatures.OBJECT,
          false);

  private final Map<Object, Integer> places = new HashMap<>();
  private boolean loadsOne;

  private SharedConstants(ClassReader reader, ClassVisitor next) {
    super(Opcodes.ASM9, next);
    char[] buffer = new char[reader.getMaxStringLength()];
    for (int index = 1; index < reader.getItemCount(); index++) {
      int item = reader.getItem(index);
      if (item > 0 && reader.readByte(item - 1) == ClassScan.DYNAMIC) {
        places.put(reader.readConst(index, buffer), index);
      }
    }
  }

  /** Returns the changed class, or null if none of its instructions loads such a constant. */
  static byte @Nullable [] apply(byte[] bytes) {
    ClassReader reader = new ClassReader(bytes);
    ClassWriter writer = new ClassWriter(reader, 0);
    SharedConstants sharer = new SharedConstants(reader, writer);
    reader.accept(sharer, 0);
    return sharer.loadsOne ? writer.toByteArray() : null;
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    return new MethodVisitor(
        api, super.visitMethod(access, name, descriptor, signature, exceptions)) {
      @Override
      public void visitLdcInsn(Object value) {
        Object shared = share(value);
        loadsOne |= !shared.equals(value);
        super.visitLdcInsn(shared);
      }

      @Override
      public void visitInvokeDynamicInsn(
          String site, String type, Handle bootstrap, Object... arguments) {
        Object[] shared = new Object[arguments.length];
        for (int i = 0; i < shared.length; i++) {
          shared[i] = share(arguments[i]);
        }
        super.visitInvokeDynamicInsn(site, type, bootstrap, shared);
      }
    };
  }

  /** JaCoCo's constant gives the same probes each time, and is in every class that it measures. */
  private Object share(Object value) {
    return value instanceof ConstantDynamic constant
            && !constant.getName().equals(Values.PROBES_CONSTANT)
            && !constant.getBootstrapMethod().equals(BOOTSTRAP)
        ? new ConstantDynamic(
            constant.getName(), constant.getDescriptor(), BOOTSTRAP, places.get(constant))
        : value;
  }
}
