package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Tells the runtime of each monitor that is about to be taken or let go. */
final class MonitorRewriter {
  private static final String MONITORS = "io/optimist/stm/internal/agent/model/Monitors";

  private final Draft draft;

  /** The exits in the handlers that compilers add. */
  private final Set<AbstractInsnNode> exitsOnThrow = new HashSet<>();

  MonitorRewriter(Draft draft) {
    this.draft = draft;
  }

  /**
   * A handler that releases a monitor covers itself, and the JIT compiles no method with a call in
   * such a place. So the call goes in a handler of its own, which throws on to that one.
   */
  void announceExitsOnThrow() {
    InsnList instructions = draft.code.instructions;
    Map<LabelNode, LabelNode> announcers = new HashMap<>();
    List<TryCatchBlockNode> blocks = new ArrayList<>();
    List<TryCatchBlockNode> added = new ArrayList<>();
    for (TryCatchBlockNode block : draft.code.tryCatchBlocks) {
      LabelNode handler = block.handler;
      int at = instructions.indexOf(handler);
      if (!onlyReleasesMonitor(handler) || instructions.indexOf(block.start) >= at) {
        blocks.add(block);
        continue;
      }
      LabelNode announcer = announcers.get(handler);
      if (announcer == null) {
        announcer = addAnnouncer(handler, added);
        announcers.put(handler, announcer);
      }
      boolean coversItself = instructions.indexOf(block.end) > at;
      blocks.add(
          new TryCatchBlockNode(
              block.start, coversItself ? handler : block.end, announcer, block.type));
      if (coversItself) {
        blocks.add(new TryCatchBlockNode(handler, block.end, handler, block.type));
      }
    }
    blocks.addAll(added);
    draft.code.tryCatchBlocks = blocks;
  }

  /** Rewrites the instruction if it concerns a monitor. */
  void rewrite(AbstractInsnNode instruction) {
    if (instruction.getOpcode() == Opcodes.MONITORENTER) {
      draft.insertBefore(instruction, announce(new Code().op(Opcodes.DUP), "beforeLocking"));
      // Past the labels, so that the handler which lets go of the monitor covers the call.
      AbstractInsnNode last = instruction;
      while (last.getNext().getOpcode() < 0) {
        last = last.getNext();
      }
      Code entered = new Code().load(draft.transaction);
      draft.insertAfter(
          last, entered.call(MONITORS, "afterLocking", "(" + Signatures.TRANSACTION + ")V"));
    } else if (instruction.getOpcode() == Opcodes.MONITOREXIT
        && !exitsOnThrow.contains(instruction)) {
      draft.insertBefore(instruction, announce(new Code().op(Opcodes.DUP), "beforeUnlocking"));
    }
  }

  private LabelNode addAnnouncer(LabelNode handler, List<TryCatchBlockNode> blocks) {
    int monitor = -1;
    AbstractInsnNode exit = handler;
    for (; exit.getOpcode() != Opcodes.MONITOREXIT; exit = exit.getNext()) {
      monitor =
          exit instanceof VarInsnNode load && load.getOpcode() == Opcodes.ALOAD
              ? load.var
              : monitor;
    }
    if (monitor < 0) {
      return handler;
    }
    exitsOnThrow.add(exit);
    LabelNode start = new LabelNode();
    LabelNode end = new LabelNode();
    Code code = announce(new Code().add(start).load(monitor), "beforeUnlocking");
    draft.code.instructions.add(code.op(Opcodes.ATHROW).add(end).instructions());
    blocks.add(new TryCatchBlockNode(start, end, handler, null));
    return start;
  }

  /** monitor -> nothing */
  private Code announce(Code code, String step) {
    return code.load(draft.transaction)
        .call(MONITORS, step, "(" + Signatures.OBJECT + Signatures.TRANSACTION + ")V");
  }

  static boolean onlyReleasesMonitor(LabelNode handler) {
    for (AbstractInsnNode next = handler; next != null; next = next.getNext()) {
      int opcode = next.getOpcode();
      if (opcode == Opcodes.MONITOREXIT) {
        return rethrows(next.getNext());
      }
      if (opcode >= 0 && opcode != Opcodes.ALOAD && opcode != Opcodes.ASTORE) {
        return false;
      }
    }
    return false;
  }

  /** Allows for the probe that JaCoCo sets on the way. */
  private static boolean rethrows(AbstractInsnNode from) {
    for (AbstractInsnNode next = from; next != null; next = next.getNext()) {
      int opcode = next.getOpcode();
      if (opcode > Opcodes.ALOAD && opcode != Opcodes.BASTORE) {
        return opcode == Opcodes.ATHROW;
      }
    }
    return false;
  }
}
