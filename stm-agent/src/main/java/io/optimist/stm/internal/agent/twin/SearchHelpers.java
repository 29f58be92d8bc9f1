package io.optimist.stm.internal.agent.twin;

import static io.optimist.stm.internal.agent.bytecode.Signatures.OBJECT;
import static io.optimist.stm.internal.agent.bytecode.Signatures.SEARCHES;
import static io.optimist.stm.internal.agent.bytecode.Signatures.TRANSACTION;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.search.Helper;
import io.optimist.stm.internal.agent.search.NodeRead;
import io.optimist.stm.internal.agent.search.SearchLoop;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Copies into a search loop the helpers that read its nodes, and guards those that a subclass could
 * replace. The call stays, for an attempt that is not relaxed. Any exception leads to such an
 * attempt, so stack traces are the original's.
 */
final class SearchHelpers {
  private final Draft draft;
  private final SearchLoop loop;
  private final SearchRewriter reads;

  /** Receives the copied instructions that need the ordinary rewriting. */
  private final List<AbstractInsnNode> copied;

  SearchHelpers(Draft draft, SearchLoop loop, SearchRewriter reads, List<AbstractInsnNode> copied) {
    this.draft = draft;
    this.loop = loop;
    this.reads = reads;
    this.copied = copied;
  }

  void rewrite(Helper helper) {
    if (!helper.isInlined && !helper.mayBeOverridden) {
      return;
    }
    Code code = new Code();
    int base = storeArguments(code, helper);
    if (helper.isInlined) {
      LabelNode call = new LabelNode();
      LabelNode done = new LabelNode();
      code.load(draft.transaction).call(SEARCHES, "isInSearch", "(" + TRANSACTION + ")Z");
      code.jump(Opcodes.IFEQ, call);
      copy(code, helper, base, done);
      code.add(call);
      draft.insertAfter(helper.call, new Code().add(done));
    } else {
      guard(code, base, helper);
    }
    draft.insertBefore(helper.call, loadArguments(code, helper, base));
  }

  private void copy(Code code, Helper helper, int base, LabelNode done) {
    if (!helper.method.isStatic()) {
      code.load(base).call(Signatures.FIELDS, "nonNull", "(" + OBJECT + ")" + OBJECT);
      code.op(Opcodes.POP);
    }
    if (helper.mayBeOverridden) {
      guard(code, base, helper);
    }
    for (AbstractInsnNode instruction : helper.code.instructions.toArray()) {
      helper.code.instructions.remove(instruction);
      boolean reached = helper.reached.contains(instruction);
      if (instruction instanceof LabelNode || (reached && instruction.getOpcode() >= 0)) {
        copy(code, instruction, base, done);
      } else if (instruction.getOpcode() >= 0) {
        code.op(Opcodes.ACONST_NULL).op(Opcodes.ATHROW); // Never reached, or bound to throw.
      }
    }
  }

  private void copy(Code code, AbstractInsnNode instruction, int base, LabelNode done) {
    NodeRead read = loop.reads.get(instruction);
    Helper inner = loop.helpers.get(instruction);
    if (read != null) {
      if (read.mayBeOverridden) {
        reads.hasKnownMethod(code.op(Opcodes.DUP), instruction).op(Opcodes.POP);
      }
      reads.read(code, read);
    } else if (inner != null && inner.isInlined) {
      LabelNode returned = new LabelNode();
      copy(code, inner, storeArguments(code, inner), returned);
      code.add(returned);
    } else if (instruction instanceof VarInsnNode variable) {
      code.local(variable.getOpcode(), base + variable.var);
    } else if (Flow.isReturn(instruction)) {
      code.jump(Opcodes.GOTO, done);
    } else {
      if (inner != null && inner.mayBeOverridden) {
        int arguments = storeArguments(code, inner);
        guard(code, arguments, inner);
        loadArguments(code, inner, arguments);
      }
      if (instruction instanceof FieldInsnNode || instruction instanceof MethodInsnNode) {
        copied.add(instruction);
      } else if (instruction.getOpcode() == Opcodes.ARRAYLENGTH) {
        code.cast("[" + OBJECT);
      }
      code.add(instruction);
    }
  }

  /** A search that meets an overriding method ends there, and runs again unrelaxed. */
  private void guard(Code code, int receiver, Helper helper) {
    reads.hasKnownMethod(code.load(receiver), helper.call).op(Opcodes.POP);
  }

  /** arguments -> nothing; returns where the helper's local variables start */
  private int storeArguments(Code code, Helper helper) {
    int base = draft.newLocal(helper.code.maxLocals);
    code.storeAll(parametersOf(helper), base);
    return base;
  }

  private static Code loadArguments(Code code, Helper helper, int base) {
    int slot = base;
    for (Type parameter : parametersOf(helper)) {
      code.local(parameter.getOpcode(Opcodes.ILOAD), slot);
      slot += parameter.getSize();
    }
    return code;
  }

  private static Type[] parametersOf(Helper helper) {
    return Type.getArgumentTypes(Signatures.erase(helper.call.desc, !helper.method.isStatic()));
  }
}
