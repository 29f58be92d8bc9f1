package io.optimist.stm.internal.agent.twin;

import static io.optimist.stm.internal.agent.bytecode.Signatures.OBJECT;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.Values;
import io.optimist.stm.internal.jdk.Memory;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Rewrites the array instructions of a light twin. They stay, behind a cast, so loops stay counted
 * ones.
 */
final class LightArrayRewriter {
  static final String ELEMENTS = "io/optimist/stm/internal/barrier/LightElements";

  /** In the order of the array loads, which is also that of the stores. */
  private static final String[] ELEMENT_TYPES = {"I", "J", "F", "D", OBJECT, "B", "C", "S"};

  private final Draft draft;

  /** The local variable that holds a value on its way to an element, once one is needed. */
  private int spare = -1;

  LightArrayRewriter(Draft draft) {
    this.draft = draft;
  }

  /** Rewrites the instruction if it concerns arrays. */
  void rewrite(AbstractInsnNode instruction, Frame<BasicValue> frame) {
    int opcode = instruction.getOpcode();
    if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
      BasicValue array = Values.under(1, frame);
      if (!Values.isNewArray(array)) {
        draft.replace(instruction, load(cast(new Code(), opcode, array), opcode, array));
      }
    } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      BasicValue array = Values.under(2, frame);
      if (!Values.isNewArray(array)) {
        draft.replace(
            instruction,
            Values.PROBES.equals(array)
                ? ArrayRewriter.setProbe()
                : store(
                    opcode,
                    array,
                    !draft.freshness.isFresh(array) && !draft.covered.contains(instruction)));
      }
    } else if (opcode == Opcodes.ARRAYLENGTH && !Values.isNewArray(Values.under(0, frame))) {
      draft.replace(instruction, ArrayRewriter.length(Values.under(0, frame)));
    } else if (opcode == Opcodes.NEWARRAY || opcode == Opcodes.ANEWARRAY) {
      draft.insertBefore(
          instruction, draft.pushContext(new Code()).call(ELEMENTS, "checkLength", "(IJ)I"));
    } else if (opcode == Opcodes.MULTIANEWARRAY) {
      draft.insertBefore(
          instruction,
          draft.pushContext(new Code()).call(Signatures.FAST_CHECKS, "validate", "(J)V"));
    }
  }

  /** array, index, value -> nothing */
  private Code store(int opcode, BasicValue array, boolean saves) {
    int load = opcode - Opcodes.IASTORE + Opcodes.IALOAD;
    int kind = Code.kindOfElement(opcode);
    Type type = Type.getType(ELEMENT_TYPES[load - Opcodes.IALOAD]);
    spare = spare < 0 ? draft.newLocal(2) : spare;
    Code code = cast(new Code().local(type.getOpcode(Opcodes.ISTORE), spare), load, array);
    if (saves) {
      save(load(code.op(Opcodes.DUP2).op(Opcodes.DUP2), load, array), kind);
    }
    code.local(type.getOpcode(Opcodes.ILOAD), spare);
    return typeOf(load, array) == null
        ? code.call(ELEMENTS, "storeByte", "(" + OBJECT + "II)V")
        : code.op(opcode);
  }

  /** array, index, old value -> nothing */
  private void save(Code code, int kind) {
    if (kind == Memory.REFERENCE) {
      draft.pushContext(code).call(ELEMENTS, "save", "(" + OBJECT + "I" + OBJECT + "J)V");
    } else {
      draft
          .pushContext(code.toBits(kind).push(kind))
          .call(ELEMENTS, "save", "(" + OBJECT + "IJIJ)V");
    }
  }

  /** array, index -> array, index */
  private static Code cast(Code code, int load, BasicValue array) {
    String type = typeOf(load, array);
    return type == null ? code : code.op(Opcodes.SWAP).cast(type).op(Opcodes.SWAP);
  }

  /** array, index -> value */
  private static Code load(Code code, int load, BasicValue array) {
    return typeOf(load, array) == null
        ? code.call(ELEMENTS, "loadByte", "(" + OBJECT + "I)I")
        : code.op(load);
  }

  /** Returns null if the array may be one of booleans or of bytes. */
  private static @Nullable String typeOf(int load, BasicValue array) {
    if (load != Opcodes.BALOAD) {
      return "[" + ELEMENT_TYPES[load - Opcodes.IALOAD];
    }
    return Values.arrayTypeOf(array);
  }
}
