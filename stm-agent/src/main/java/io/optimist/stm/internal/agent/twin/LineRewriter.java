package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Owner;
import io.optimist.stm.internal.runtime.setup.Setup;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;

/**
 * Has a twin of the application's say which line it is at, for the report. It puts its caller's
 * line back when it returns, since that caller may be the JDK's, which tells of no lines.
 */
final class LineRewriter {
  static final String SOURCES = "io/optimist/stm/internal/barrier/Sources";

  /** A larger twin names no lines, lest the report push it past the JVM's limit. */
  private static final int MOST_INSTRUCTIONS = 8000;

  private LineRewriter() {}

  /** Runs on the finished code, in which every barrier is a call. */
  static void apply(Draft draft) {
    if (Catalogue.ownerOf(draft.host) != Owner.APPLICATION) {
      return;
    }
    MethodInfo.Source source = draft.method.source();
    String file = source == null || source.file == null ? draft.host.getName() : source.file;
    boolean hasRoom = draft.code.instructions.size() <= MOST_INSTRUCTIONS;
    int callersLine = draft.newLocal(1);
    int line = 0;
    boolean told = true;
    for (AbstractInsnNode instruction : draft.code.instructions.toArray()) {
      int opcode = instruction.getOpcode();
      if (instruction instanceof LineNumberNode number && hasRoom) {
        line = Setup.OBSERVER.numberLine(file + ":" + number.line);
      } else if (instruction instanceof LabelNode) {
        told = !hasRoom; // A jump may come from another line.
      } else if (opcode >= Opcodes.INVOKEVIRTUAL && opcode <= Opcodes.INVOKEDYNAMIC && !told) {
        draft.insertBefore(instruction, reach(new Code().push(line)).op(Opcodes.POP));
        told = true;
      } else if (opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
        Code restore = reach(new Code().local(Opcodes.ILOAD, callersLine)).op(Opcodes.POP);
        draft.insertBefore(instruction, restore);
      }
    }
    Code save = reach(new Code().push(0)).local(Opcodes.ISTORE, callersLine);
    draft.code.instructions.insert(save.instructions());
  }

  private static Code reach(Code withLine) {
    return withLine.call(SOURCES, "reach", "(I)I");
  }
}
