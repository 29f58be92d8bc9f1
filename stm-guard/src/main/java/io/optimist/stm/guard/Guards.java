package io.optimist.stm.guard;

import java.util.Set;
import net.bytebuddy.asm.AsmVisitorWrapper;
import net.bytebuddy.description.field.FieldDescription;
import net.bytebuddy.description.field.FieldList;
import net.bytebuddy.description.method.MethodList;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.implementation.Implementation;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.pool.TypePool;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/**
 * Adds a method that always throws, and a call of it at the start of some others. It names no class
 * outside the JDK, since a program that lacks the agent often lacks the API as well. The call is
 * one instruction with no branch, so the agent can drop it even after a coverage tool has added
 * probes.
 */
final class Guards extends AsmVisitorWrapper.AbstractBase {
  /** The agent knows the method by this name. */
  static final String METHOD = "$stm$requireAgent";

  private static final String DESCRIPTOR = "()V";
  private static final String EXCEPTION = "java/lang/IllegalStateException";

  private final Set<String> guarded;

  /** Takes the methods, each as its name followed by its descriptor. */
  Guards(Set<String> guarded) {
    this.guarded = guarded;
  }

  @Override
  public ClassVisitor wrap(
      TypeDescription type,
      ClassVisitor next,
      Implementation.Context context,
      TypePool pool,
      FieldList<FieldDescription.InDefinedShape> fields,
      MethodList<?> methods,
      int writerFlags,
      int readerFlags) {
    return new ClassVisitor(OpenedClassReader.ASM_API, next) {
      @Override
      public @Nullable MethodVisitor visitMethod(
          int access, String name, String descriptor, String signature, String[] exceptions) {
        MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
        return guarded.contains(name + descriptor) ? callingGuard(method, type) : method;
      }

      @Override
      public void visitEnd() {
        int access = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;
        writeGuard(super.visitMethod(access, METHOD, DESCRIPTOR, null, null), type);
        super.visitEnd();
      }
    };
  }

  private static MethodVisitor callingGuard(MethodVisitor next, TypeDescription type) {
    return new MethodVisitor(OpenedClassReader.ASM_API, next) {
      @Override
      public void visitCode() {
        super.visitCode();
        visitMethodInsn(
            Opcodes.INVOKESTATIC, type.getInternalName(), METHOD, DESCRIPTOR, type.isInterface());
      }
    };
  }

  private static void writeGuard(MethodVisitor guard, TypeDescription type) {
    guard.visitCode();
    guard.visitTypeInsn(Opcodes.NEW, EXCEPTION);
    guard.visitInsn(Opcodes.DUP);
    guard.visitLdcInsn(
        "Optimist STM's agent is not running, so the @Atomic methods of "
            + type.getName()
            + " would be unprotected. Start the JVM with -javaagent:path/to/stm-agent.jar");
    guard.visitMethodInsn(
        Opcodes.INVOKESPECIAL, EXCEPTION, "<init>", "(Ljava/lang/String;)V", false);
    guard.visitInsn(Opcodes.ATHROW);
    guard.visitMaxs(3, 0);
    guard.visitEnd();
  }
}
