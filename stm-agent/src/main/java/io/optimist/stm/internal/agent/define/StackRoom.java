package io.optimist.stm.internal.agent.define;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Memory;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Makes the stack overflow early, while that is still harmless, if it is nearly exhausted.
 *
 * <p>The probes are generated methods that declare many local variables and use none. The
 * interpreter has to find room for them. Compiled code only touches the pages, which it must do in
 * case it falls back to the interpreter at the branch that is never taken.
 */
public final class StackRoom {
  static final String NAME = "io/optimist/stm/internal/agent/define/StackProbes";

  /** Called before a transaction begins, so that it will be able to end. */
  static final String FOR_ROLLBACK = "forRollback";

  private static final int ROLLBACK_SLOTS = 480;
  private static final int LINKING_SLOTS = 6_000;
  private static final Probe LINKING = define();

  static {
    Classes.initialize(HeapRoom.class); // While there is room to load it.
  }

  private StackRoom() {}

  /** What the generated class implements. */
  public interface Probe {
    void probe(Object notNull);
  }

  /** Called before linking, which initialises classes: a full stack or heap would spoil them. */
  public static void forLinking() {
    require();
    HeapRoom.require();
  }

  /** Checks the stack alone, which is cheap enough for a step that only sometimes links. */
  public static void require() {
    LINKING.probe(NAME);
  }

  private static Probe define() {
    ClassWriter writer = new ClassWriter(0);
    String[] interfaces = {Type.getInternalName(Probe.class)};
    writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, NAME, null, "java/lang/Object", interfaces);
    addProbe(writer, Opcodes.ACC_STATIC, FOR_ROLLBACK, 0, ROLLBACK_SLOTS);
    addProbe(writer, 0, "probe", 1, LINKING_SLOTS);
    try {
      return (Probe) Memory.allocate(Classes.defineBeside(Probe.class, NAME, writer.toByteArray()));
    } catch (InstantiationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static void addProbe(
      ClassWriter writer, int flags, String name, int argument, int slots) {
    String descriptor = "(" + Signatures.OBJECT + ")V";
    MethodVisitor probe =
        writer.visitMethod(Opcodes.ACC_PUBLIC | flags, name, descriptor, null, null);
    Label done = new Label();
    probe.visitCode();
    probe.visitVarInsn(Opcodes.ALOAD, argument);
    probe.visitJumpInsn(Opcodes.IFNONNULL, done);
    probe.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/Thread", "dumpStack", "()V", false);
    probe.visitLabel(done);
    probe.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
    probe.visitInsn(Opcodes.RETURN);
    probe.visitMaxs(1, slots);
    probe.visitEnd();
  }
}
