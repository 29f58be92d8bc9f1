package io.optimist.stm.internal.agent.patch;

import io.optimist.stm.internal.runtime.scope.LockWatch;
import java.util.Arrays;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** A class of the JDK, and the calls to the agent that its methods gain. */
enum Patch {
  /** Each array of frames that the JVM has filled in passes through {@code Traces}. */
  TRACES("java/lang/StackTraceElement", "stack traces will show twins") {
    @Override
    void beforeReturn(String method, String descriptor, MethodVisitor code) {
      if (method.equals("of") && descriptor.endsWith(")" + TRACE)) {
        call(code, "stack/Traces", "withoutTwins", "(" + TRACE + ")" + TRACE);
      }
    }
  },

  /** Each walk passes through {@code Walks}. */
  WALKS("java/lang/StackWalker", "stack walks will show twins") {
    @Override
    void atStart(String method, String descriptor, MethodVisitor code) {
      if (method.equals("walk") || method.equals("forEach")) {
        String callback = Type.getArgumentTypes(descriptor)[0].getDescriptor();
        code.visitVarInsn(Opcodes.ALOAD, 1);
        code.visitVarInsn(Opcodes.ALOAD, 0);
        String hook = method.equals("walk") ? "walking" : "visiting";
        call(code, "stack/Walks", hook, "(" + callback + WALKER + ")" + callback);
        code.visitVarInsn(Opcodes.ASTORE, 1);
        code.visitVarInsn(Opcodes.ALOAD, 0);
        call(code, "stack/Walks", "withMethods", "(" + WALKER + ")" + WALKER);
        code.visitVarInsn(Opcodes.ASTORE, 0);
      }
    }

    @Override
    void beforeReturn(String method, String descriptor, MethodVisitor code) {
      if (method.equals("getCallerClass")) {
        call(code, "stack/Walks", "caller", "(Ljava/lang/Class;)Ljava/lang/Class;");
      }
    }
  },

  /** Each change of an exclusive lock's owner is told to {@code LockWatch}. */
  LOCK_OWNERS(
      "java/util/concurrent/locks/AbstractOwnableSynchronizer",
      "an undo may erase another thread's write of an equal value under a lock") {
    @Override
    void atStart(String method, String descriptor, MethodVisitor code) {
      if (method.equals("setExclusiveOwnerThread")) {
        code.visitVarInsn(Opcodes.ALOAD, 0);
        tellWatch(code, "changingOwner", "(Ljava/lang/Object;)V");
      }
    }
  },

  /** So is each way in which a writer lets go of a {@code StampedLock}. */
  STAMPS("java/util/concurrent/locks/StampedLock", LOCK_OWNERS.loss) {
    @Override
    void atStart(String method, String descriptor, MethodVisitor code) {
      if (method.equals("releaseWrite")
          || method.equals("tryConvertToReadLock")
          || method.equals("tryConvertToOptimisticRead")) {
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitVarInsn(Opcodes.LLOAD, 1);
        tellWatch(code, "givingUp", "(L" + className + ";J)V");
      }
    }
  },

  /** No transformer sees a hidden class, so its bytes pass through {@code HiddenClasses}. */
  HIDDEN_CLASSES(
      "java/lang/invoke/MethodHandles$Lookup", "@Atomic does nothing in a hidden class") {
    @Override
    void atStart(String method, String descriptor, MethodVisitor code) {
      if (JdkPatches.definesHiddenClass(method)) {
        int initialize =
            Arrays.asList(Type.getArgumentTypes(descriptor)).indexOf(Type.BOOLEAN_TYPE) + 1;
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitVarInsn(Opcodes.ALOAD, 1);
        code.visitVarInsn(Opcodes.ILOAD, initialize);
        call(code, "weave/HiddenClasses", "weave", "(" + LOOKUP + "[BZ)[B");
        code.visitVarInsn(Opcodes.ASTORE, 1);
        code.visitVarInsn(Opcodes.ALOAD, 1);
        code.visitVarInsn(Opcodes.ILOAD, initialize);
        call(code, "weave/HiddenClasses", "initializesAtOnce", "([BZ)Z");
        code.visitVarInsn(Opcodes.ISTORE, initialize);
      }
    }

    @Override
    void beforeReturn(String method, String descriptor, MethodVisitor code) {
      if (JdkPatches.definesHiddenClass(method)) {
        code.visitVarInsn(Opcodes.ALOAD, 1); // result, bytes
        call(code, "weave/HiddenClasses", "defined", "(" + LOOKUP + "[B)" + LOOKUP);
      }
    }
  };

  private static final String AGENT = "io/optimist/stm/internal/agent/";
  private static final String TRACE = "[Ljava/lang/StackTraceElement;";
  private static final String WALKER = "Ljava/lang/StackWalker;";
  private static final String LOOKUP = "Ljava/lang/invoke/MethodHandles$Lookup;";

  /** The most that a patch adds to the operand stack. */
  private static final int STACK = 3;

  final String className;

  /** What goes wrong without it. */
  final String loss;

  Patch(String className, String loss) {
    this.loss = loss;
    this.className = className;
  }

  void atStart(String method, String descriptor, MethodVisitor code) {}

  /** Runs with the result on the stack, if that is an object. */
  void beforeReturn(String method, String descriptor, MethodVisitor code) {}

  byte[] applyTo(byte[] bytes) {
    ClassReader reader = new ClassReader(bytes);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
            return new Patcher(next, name, descriptor);
          }
        },
        0);
    return writer.toByteArray();
  }

  private static void call(MethodVisitor code, String owner, String name, String descriptor) {
    code.visitMethodInsn(Opcodes.INVOKESTATIC, AGENT + owner, name, descriptor, false);
  }

  private static void tellWatch(MethodVisitor code, String name, String descriptor) {
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC, Type.getInternalName(LockWatch.class), name, descriptor, false);
  }

  private final class Patcher extends MethodVisitor {
    private final String method;
    private final String descriptor;

    Patcher(MethodVisitor next, String method, String descriptor) {
      super(Opcodes.ASM9, next);
      this.method = method;
      this.descriptor = descriptor;
    }

    @Override
    public void visitCode() {
      super.visitCode();
      atStart(method, descriptor, mv);
    }

    @Override
    public void visitInsn(int opcode) {
      if (opcode == Opcodes.ARETURN) {
        beforeReturn(method, descriptor, mv);
      }
      super.visitInsn(opcode);
    }

    @Override
    public void visitMaxs(int maxStack, int maxLocals) {
      super.visitMaxs(maxStack + STACK, maxLocals);
    }
  }
}
