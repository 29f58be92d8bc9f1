package io.optimist.tests.differential;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes a class for each call, since reflection would run its target untracked. */
final class Callers {
  private static final Map<Executable, Caller> MADE = new HashMap<>();
  private static int count;

  private Callers() {}

  static Caller of(Class<?> owner, Executable target) throws ReflectiveOperationException {
    if (!Modifier.isPublic(target.getDeclaringClass().getModifiers())) {
      return define(owner, target); // Only the owner can name it.
    }
    if (!MADE.containsKey(target)) {
      MADE.put(target, define(target.getDeclaringClass(), target));
    }
    return MADE.get(target);
  }

  private static Caller define(Class<?> owner, Executable target)
      throws ReflectiveOperationException {
    var writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    String face = Type.getInternalName(Caller.class);
    String object = Type.getInternalName(Object.class);
    writer.visit(
        Opcodes.V17, Opcodes.ACC_PUBLIC, face + count++, null, object, new String[] {face});

    MethodVisitor constructor = writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, object, "<init>", "()V", false);
    constructor.visitInsn(Opcodes.RETURN);
    constructor.visitMaxs(0, 0);

    String descriptor = "([Ljava/lang/Object;)Ljava/lang/Object;";
    MethodVisitor code = writer.visitMethod(Opcodes.ACC_PUBLIC, "call", descriptor, null, null);
    box(code, writeCall(code, owner, target));
    code.visitInsn(Opcodes.ARETURN);
    code.visitMaxs(0, 0);
    return (Caller)
        MethodHandles.lookup().defineClass(writer.toByteArray()).getConstructor().newInstance();
  }

  /** Returns the type of what the call leaves on the stack. */
  private static Class<?> writeCall(MethodVisitor code, Class<?> owner, Executable target) {
    String name = Type.getInternalName(owner);
    int opcode = owner.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
    if (target instanceof Constructor<?>) {
      code.visitTypeInsn(Opcodes.NEW, name);
      code.visitInsn(Opcodes.DUP);
    } else if (Modifier.isStatic(target.getModifiers())) {
      opcode = Opcodes.INVOKESTATIC;
    } else {
      load(code, 0, owner);
    }
    for (int i = 0; i < target.getParameterCount(); i++) {
      load(code, i + 1, target.getParameterTypes()[i]);
    }
    if (target instanceof Method method) {
      code.visitMethodInsn(
          opcode, name, method.getName(), Type.getMethodDescriptor(method), owner.isInterface());
      return method.getReturnType();
    }
    String descriptor = Type.getConstructorDescriptor((Constructor<?>) target);
    code.visitMethodInsn(Opcodes.INVOKESPECIAL, name, "<init>", descriptor, false);
    return owner;
  }

  private static void load(MethodVisitor code, int operand, Class<?> type) {
    code.visitVarInsn(Opcodes.ALOAD, 1);
    code.visitIntInsn(Opcodes.BIPUSH, operand);
    code.visitInsn(Opcodes.AALOAD);
    String boxed = Type.getInternalName(boxOf(type));
    code.visitTypeInsn(Opcodes.CHECKCAST, boxed);
    if (type.isPrimitive()) {
      code.visitMethodInsn(
          Opcodes.INVOKEVIRTUAL, boxed, type + "Value", "()" + type.descriptorString(), false);
    }
  }

  private static void box(MethodVisitor code, Class<?> type) {
    if (type == void.class) {
      code.visitInsn(Opcodes.ACONST_NULL);
    } else if (type.isPrimitive()) {
      String descriptor = MethodType.methodType(boxOf(type), type).descriptorString();
      code.visitMethodInsn(
          Opcodes.INVOKESTATIC, Type.getInternalName(boxOf(type)), "valueOf", descriptor, false);
    }
  }

  private static Class<?> boxOf(Class<?> type) {
    return MethodType.methodType(type).wrap().returnType();
  }
}
