package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Passes the arguments of a method that {@link Signatures#isWide is wide} in an array. */
final class WideCalls {
  private static final int MOST_SLOTS = 255;

  private final Draft draft;

  /** The first of the local variables that arguments pass through, once a call needs them. */
  private int spare = -1;

  WideCalls(Draft draft) {
    this.draft = draft;
  }

  /** Moves the twin's own arguments to where the original has them. */
  void unpackParameters() {
    if (!Signatures.isWide(draft.method.descriptor())) {
      return;
    }
    int slot = draft.method.isStatic() ? 0 : 1;
    Code code = draft.prologue.load(slot).cast("[" + Signatures.OBJECT);
    Type[] parameters = Type.getArgumentTypes(draft.method.descriptor());
    for (int i = 0; i < parameters.length; i++) {
      code.op(Opcodes.DUP).push(i).op(Opcodes.AALOAD).unbox(parameters[i]); // array, argument
      code.local(parameters[i].getOpcode(Opcodes.ISTORE), slot);
      slot += parameters[i].getSize();
    }
    code.op(Opcodes.POP);
  }

  /** arguments -> array, if the descriptor is wide */
  Code pack(String descriptor) {
    Code code = new Code();
    if (!Signatures.isWide(descriptor)) {
      return code;
    }
    spare = spare < 0 ? draft.newLocal(MOST_SLOTS) : spare;
    Type[] parameters = Type.getArgumentTypes(descriptor);
    int slot = spare + Signatures.slotsWithReceiver(descriptor) - 1;
    for (int i = parameters.length - 1; i >= 0; i--) {
      slot -= parameters[i].getSize();
      code.local(parameters[i].getOpcode(Opcodes.ISTORE), slot);
    }
    return code.boxAll(parameters, spare);
  }
}
