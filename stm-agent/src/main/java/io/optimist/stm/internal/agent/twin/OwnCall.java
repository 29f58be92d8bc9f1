package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** A twin's call of its own original, which must not be linked to the twin again. */
final class OwnCall extends MethodInsnNode {
  final Site.Kind kind;

  private OwnCall(MethodInfo method, Site.Kind kind) {
    super(
        method.isStatic() ? Opcodes.INVOKESTATIC : Opcodes.INVOKESPECIAL,
        Members.internalName(method.declaring().type()),
        method.name(),
        method.descriptor(),
        method.declaring().type().isInterface());
    this.kind = kind;
  }

  /** Returns code that passes the parameters to the original and returns its result. */
  static Code andReturn(MethodInfo method, Site.Kind kind) {
    return new Code()
        .loadAll(Type.getArgumentTypes(Signatures.erase(method.descriptor(), !method.isStatic())))
        .add(new OwnCall(method, kind))
        .op(Type.getReturnType(method.descriptor()).getOpcode(Opcodes.IRETURN));
  }
}
