package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LabelNode;

/** Makes a constructor a static method that allocates its object if need be, and returns it. */
final class ConstructorRewriter {
  private final Draft draft;

  /** The local variable that holds the object to return. */
  private int constructed;

  ConstructorRewriter(Draft draft) {
    this.draft = draft;
  }

  /** A constructor's twin is given null by {@code new}, and the object by another constructor. */
  void allocateIfOutermost() {
    constructed = draft.newLocal(1);
    LabelNode exists = new LabelNode();
    Code code = draft.prologue.load(0).jump(Opcodes.IFNONNULL, exists).constant(draft.hostType());
    if (draft.isLight) {
      code.call(Signatures.MEMORY, "allocate", "(" + Signatures.CLASS + ")" + Signatures.OBJECT);
    } else {
      code.push(draft.method.declaring().layout()).load(draft.transaction);
      code.call(
          Signatures.INSTANCES,
          "allocate",
          "(" + Signatures.CLASS + "I" + Signatures.TRANSACTION + ")" + Signatures.OBJECT);
    }
    code.store(0).add(exists).load(0).store(constructed);
  }

  void rewriteReturn(AbstractInsnNode instruction) {
    Code code = new Code();
    if (draft.method.declaring().hasFinalInstanceField()) {
      code.call(Signatures.MEMORY, "releaseFence", "()V"); // As the JVM does for final fields.
    }
    draft.replace(instruction, code.load(constructed).op(Opcodes.ARETURN));
  }
}
