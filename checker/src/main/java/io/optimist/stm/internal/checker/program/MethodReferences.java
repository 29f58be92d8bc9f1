package io.optimist.stm.internal.checker.program;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;

/** Turns each method reference into a lambda, whose one call has the reference's line. */
final class MethodReferences {
  private MethodReferences() {}

  static @Nullable Handle targetOf(AbstractInsnNode instruction) {
    return instruction instanceof InvokeDynamicInsnNode site
            && site.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
            && site.bsmArgs.length > 1
            && site.bsmArgs[1] instanceof Handle target
        ? target
        : null;
  }

  static void desugar(ClassNode owner) {
    Set<String> lambdas = new HashSet<>();
    owner.methods.stream()
        .filter(method -> (method.access & Opcodes.ACC_SYNTHETIC) != 0)
        .forEach(method -> lambdas.add(method.name));
    for (MethodNode method : List.copyOf(owner.methods)) {
      int line = 0;
      for (AbstractInsnNode instruction : method.instructions) {
        line = instruction instanceof LineNumberNode number ? number.line : line;
        Handle target = targetOf(instruction);
        if (target != null
            && !(target.getOwner().equals(owner.name) && lambdas.contains(target.getName()))) {
          MethodNode lambda = lambda("reference$" + owner.methods.size(), target, line);
          owner.methods.add(lambda);
          ((InvokeDynamicInsnNode) instruction).bsmArgs[1] =
              new Handle(Opcodes.H_INVOKESTATIC, owner.name, lambda.name, lambda.desc, false);
        }
      }
    }
  }

  private static MethodNode lambda(String name, Handle target, int line) {
    Type owner = Type.getObjectType(target.getOwner());
    boolean constructs = target.getTag() == Opcodes.H_NEWINVOKESPECIAL;
    List<Type> parameters = new ArrayList<>(List.of(Type.getArgumentTypes(target.getDesc())));
    if (!constructs && target.getTag() != Opcodes.H_INVOKESTATIC) {
      parameters.add(0, owner);
    }
    Type result = constructs ? owner : Type.getReturnType(target.getDesc());
    String descriptor = Type.getMethodDescriptor(result, parameters.toArray(Type[]::new));
    int access = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;
    MethodNode lambda = new MethodNode(access, name, descriptor, null, null);
    LabelNode start = new LabelNode();
    lambda.instructions.add(start);
    lambda.instructions.add(new LineNumberNode(line, start));
    if (constructs) {
      lambda.visitTypeInsn(Opcodes.NEW, target.getOwner());
      lambda.visitInsn(Opcodes.DUP);
    }
    for (Type parameter : parameters) {
      lambda.visitVarInsn(parameter.getOpcode(Opcodes.ILOAD), lambda.maxLocals);
      lambda.maxLocals += parameter.getSize();
    }
    int opcode =
        switch (target.getTag()) {
          case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
          case Opcodes.H_INVOKEVIRTUAL, Opcodes.H_INVOKEINTERFACE -> Opcodes.INVOKEVIRTUAL;
          default -> Opcodes.INVOKESPECIAL;
        };
    lambda.visitMethodInsn(
        opcode, target.getOwner(), target.getName(), target.getDesc(), target.isInterface());
    lambda.visitInsn(result.getOpcode(Opcodes.IRETURN));
    lambda.maxStack = lambda.maxLocals + 2;
    return lambda;
  }
}
