package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.UntwinnableException;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** No other class can name a hidden one, so its twin gets it from a site, and asks it instead. */
final class HiddenHost {
  private static final String CLASS = "java/lang/Class";
  private static final String OBJECT = Signatures.OBJECT;

  private HiddenHost() {}

  /** Runs last, so that it also sees what the other rewriters have added. */
  static void apply(Draft draft) throws UntwinnableException {
    if (!draft.host.isHidden()) {
      return;
    }
    Type host = draft.hostType();
    for (TryCatchBlockNode block : draft.code.tryCatchBlocks) {
      if (host.getInternalName().equals(block.type)) {
        throw new UntwinnableException("it catches its own class, which is hidden");
      }
    }
    replaceUses(draft, draft.code.instructions);
    for (MethodNode helper : draft.helpers) {
      replaceUses(draft, helper.instructions);
    }
  }

  private static void replaceUses(Draft draft, InsnList instructions) {
    Type host = draft.hostType();
    for (AbstractInsnNode instruction : instructions.toArray()) {
      if (instruction instanceof LdcInsnNode load && host.equals(load.cst)) {
        instructions.insertBefore(load, pushHost(draft).instructions());
        instructions.remove(load);
      } else if (instruction instanceof TypeInsnNode use
          && use.desc.equals(host.getInternalName())) {
        // operand, class -> class, operand
        instructions.insertBefore(
            use, ask(pushHost(draft).op(Opcodes.SWAP), use.getOpcode()).instructions());
        instructions.remove(use);
      }
    }
  }

  private static Code pushHost(Draft draft) {
    LdcInsnNode load = new LdcInsnNode(draft.hostType());
    return new Code().add(draft.site(Site.Kind.CONSTANT, load, "()" + Signatures.CLASS));
  }

  private static Code ask(Code code, int opcode) {
    return switch (opcode) {
      case Opcodes.CHECKCAST -> code.callVirtual(CLASS, "cast", "(" + OBJECT + ")" + OBJECT);
      case Opcodes.INSTANCEOF -> code.callVirtual(CLASS, "isInstance", "(" + OBJECT + ")Z");
      default ->
          code.call(
                  "java/lang/reflect/Array", "newInstance", "(" + Signatures.CLASS + "I)" + OBJECT)
              .cast("[" + OBJECT);
    };
  }
}
