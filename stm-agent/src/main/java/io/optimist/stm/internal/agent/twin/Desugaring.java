package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Flow;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Spells out, as plain bytecode, what the JVM or a bootstrap method would do out of sight: the
 * monitor of a synchronized method, and the calls behind concatenation and record methods.
 */
final class Desugaring {
  private static final Type STRING = Type.getType(String.class);

  private Desugaring() {}

  static void apply(Draft draft) {
    for (InvokeDynamicInsnNode call : callsOf(draft, "java/lang/runtime/ObjectMethods")) {
      draft.replace(call, RecordMethods.expand(call, draft));
    }
    for (InvokeDynamicInsnNode call : callsOf(draft, "java/lang/invoke/StringConcatFactory")) {
      stringifyOperands(call, draft);
    }
    if (draft.method.is(Opcodes.ACC_SYNCHRONIZED)) {
      takeMonitor(draft);
    }
    // Gives a loop at the very start an edge to be entered by.
    draft.code.instructions.insert(new Code().op(Opcodes.NOP).instructions());
    draft.code.maxStack += 8;
  }

  private static List<InvokeDynamicInsnNode> callsOf(Draft draft, String bootstrapOwner) {
    List<InvokeDynamicInsnNode> calls = new ArrayList<>();
    for (AbstractInsnNode instruction : draft.code.instructions) {
      if (instruction instanceof InvokeDynamicInsnNode call
          && call.bsm.getOwner().equals(bootstrapOwner)) {
        calls.add(call);
      }
    }
    return calls;
  }

  /** Calls {@code toString} on each object, so that the concatenation sees only values. */
  private static void stringifyOperands(InvokeDynamicInsnNode call, Draft draft) {
    Type[] operands = Type.getArgumentTypes(call.desc);
    int first = 0;
    while (first < operands.length && isValue(operands[first])) {
      first++;
    }
    Code code = new Code();
    int[] slots = new int[operands.length];
    for (int i = operands.length - 1; i > first; i--) {
      slots[i] = draft.newLocal(operands[i].getSize());
      code.local(operands[i].getOpcode(Opcodes.ISTORE), slots[i]);
    }
    for (int i = first; i < operands.length; i++) {
      if (i > first) {
        code.local(operands[i].getOpcode(Opcodes.ILOAD), slots[i]);
      }
      if (!isValue(operands[i])) {
        LabelNode done = new LabelNode();
        code.op(Opcodes.DUP)
            .jump(Opcodes.IFNULL, done)
            .callVirtual("java/lang/Object", "toString", "()" + STRING)
            .add(done);
        operands[i] = STRING;
      }
    }
    draft.insertBefore(call, code);
    call.desc = Type.getMethodDescriptor(Type.getReturnType(call.desc), operands);
  }

  private static boolean isValue(Type type) {
    return type.getSort() < Type.ARRAY || type.equals(STRING);
  }

  private static void takeMonitor(Draft draft) {
    int monitor = draft.newLocal(1);
    LabelNode handler = new LabelNode();
    LabelNode start = new LabelNode();
    Code enter =
        draft.method.isStatic() ? new Code().constant(draft.hostType()) : new Code().load(0);
    enter.op(Opcodes.DUP).store(monitor).op(Opcodes.MONITORENTER).add(start);
    // Each return is left uncovered, as javac does: the JIT compiles only balanced monitors.
    for (AbstractInsnNode instruction : draft.code.instructions.toArray()) {
      if (Flow.isReturn(instruction)) {
        LabelNode end = new LabelNode();
        draft.insertBefore(instruction, new Code().load(monitor).op(Opcodes.MONITOREXIT).add(end));
        draft.code.tryCatchBlocks.add(new TryCatchBlockNode(start, end, handler, null));
        start = new LabelNode();
        draft.insertAfter(instruction, new Code().add(start));
      }
    }
    LabelNode released = new LabelNode();
    draft.code.tryCatchBlocks.add(new TryCatchBlockNode(start, released, handler, null));
    Code exit = new Code().add(handler).load(monitor).op(Opcodes.MONITOREXIT).add(released);
    draft.code.instructions.insert(enter.instructions());
    draft.code.instructions.add(exit.op(Opcodes.ATHROW).instructions());
  }
}
