package io.optimist.stm.internal.agent.twin;

import static io.optimist.stm.internal.agent.bytecode.Signatures.ELEMENTS;
import static io.optimist.stm.internal.agent.bytecode.Signatures.OBJECT;
import static io.optimist.stm.internal.agent.bytecode.Signatures.TRANSACTION;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Values;
import io.optimist.stm.internal.jdk.Memory;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/** Replaces array instructions with barriers, and records new arrays. */
final class ArrayRewriter {

  private static final String BORN = "(" + OBJECT + "I" + TRANSACTION + ")V";

  private final Draft draft;

  /** What it makes of a fresh array suits this engine too. */
  private final LightArrayRewriter plain;

  ArrayRewriter(Draft draft) {
    this.draft = draft;
    plain = new LightArrayRewriter(draft);
  }

  /** Rewrites the instruction if it concerns arrays. */
  void rewrite(AbstractInsnNode instruction, Frame<BasicValue> frame) {
    int opcode = instruction.getOpcode();
    if (draft.covered.contains(instruction) || isToFreshArray(opcode, frame)) {
      plain.rewrite(instruction, frame);
    } else if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
      draft.replace(instruction, draft.shortened(instruction, read(Code.kindOfElement(opcode))));
    } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      BasicValue array = Values.under(2, frame);
      Code store = Values.PROBES.equals(array) ? setProbe() : write(Code.kindOfElement(opcode));
      draft.replace(instruction, draft.shortened(instruction, store));
    } else if (opcode == Opcodes.ARRAYLENGTH) {
      draft.replace(instruction, length(Values.under(0, frame)));
    } else if ((opcode == Opcodes.NEWARRAY || opcode == Opcodes.ANEWARRAY)
        && !draft.local.contains(instruction)) {
      // array -> array, array, length
      Code record = new Code().op(Opcodes.DUP).op(Opcodes.DUP).op(Opcodes.ARRAYLENGTH);
      draft.insertAfter(instruction, record.load(draft.transaction).call(ELEMENTS, "born", BORN));
    } else if (instruction instanceof MultiANewArrayInsnNode nested) {
      Code record = new Code().op(Opcodes.DUP).push(nested.dims).load(draft.transaction);
      draft.insertAfter(instruction, record.call(ELEMENTS, "bornNested", BORN));
    }
  }

  /** The casts would not fit in a twin that is short of room. */
  private boolean isToFreshArray(int opcode, Frame<BasicValue> frame) {
    BasicValue array = Values.arrayOf(opcode, frame);
    return (array != null && Values.isNewArray(array))
        || (draft.outliner == null && draft.freshness.isToFreshArray(opcode, frame));
  }

  /** array, index -> value */
  private Code read(int kind) {
    if (kind == Memory.REFERENCE) {
      return new Code()
          .load(draft.transaction)
          .call(ELEMENTS, "readReference", "(" + OBJECT + "I" + TRANSACTION + ")" + OBJECT);
    }
    return new Code()
        .push(kind)
        .load(draft.transaction)
        .call(ELEMENTS, "readBits", "(" + OBJECT + "II" + TRANSACTION + ")J")
        .fromBits(kind);
  }

  /** array, index, value -> nothing */
  private Code write(int kind) {
    if (kind == Memory.REFERENCE) {
      return new Code()
          .load(draft.transaction)
          .call(ELEMENTS, "writeReference", "(" + OBJECT + "I" + OBJECT + TRANSACTION + ")V");
    }
    return new Code()
        .toBits(kind)
        .push(kind)
        .load(draft.transaction)
        .call(ELEMENTS, "writeBits", "(" + OBJECT + "IJI" + TRANSACTION + ")V");
  }

  static Code setProbe() {
    return new Code()
        .op(Opcodes.DUP2_X1) // index, value, array, index, value
        .op(Opcodes.POP2) // index, value, array
        .cast("[Z")
        .op(Opcodes.DUP_X2) // array, index, value, array
        .op(Opcodes.POP)
        .op(Opcodes.BASTORE);
  }

  static Code length(BasicValue array) {
    String type = Values.arrayTypeOf(array);
    if (type == null) {
      return new Code().call(ELEMENTS, "length", "(" + OBJECT + ")I");
    }
    return new Code().cast(type.length() == 2 ? type : "[" + OBJECT).op(Opcodes.ARRAYLENGTH);
  }
}
