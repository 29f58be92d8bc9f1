package io.optimist.stm.internal.agent.bytecode;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Finds the iterators that a method only steps, as an enhanced {@code for} does. */
public final class Iterators {
  private static final String ITERATOR = "java/util/Iterator";

  private Iterators() {}

  /**
   * Returns the calls whose result goes to a variable, and from there only to steps. If the
   * method's own result is only stepped, so is that of a call or a creation that it returns at
   * once.
   */
  public static Set<AbstractInsnNode> onlyStepped(MethodNode code, boolean resultIsStepped) {
    Set<AbstractInsnNode> calls = new HashSet<>();
    for (AbstractInsnNode instruction : code.instructions) {
      if (instruction instanceof MethodInsnNode call
          && call.name.equals("iterator")
          && call.desc.equals("()L" + ITERATOR + ";")
          && call.getNext() instanceof VarInsnNode store
          && store.getOpcode() == Opcodes.ASTORE
          && isOnlyStepped(store, code)) {
        calls.add(call);
      } else if (resultIsStepped && isReturnedAtOnce(instruction)) {
        calls.add(instruction);
      }
    }
    return calls;
  }

  private static boolean isReturnedAtOnce(AbstractInsnNode instruction) {
    return instruction instanceof MethodInsnNode call
        && (call.name.endsWith("terator") || call.name.equals("<init>"))
        && call.getNext().getOpcode() == Opcodes.ARETURN;
  }

  /** Follows the variable until it is next assigned, and into every handler. */
  private static boolean isOnlyStepped(VarInsnNode store, MethodNode code) {
    Deque<AbstractInsnNode> pending = new ArrayDeque<>(Flow.successors(store));
    for (TryCatchBlockNode block : code.tryCatchBlocks) {
      pending.add(block.handler);
    }
    Set<AbstractInsnNode> seen = new HashSet<>();
    while (!pending.isEmpty()) {
      AbstractInsnNode at = pending.remove();
      boolean usesSlot = at instanceof VarInsnNode variable && variable.var == store.var;
      if (usesSlot && at.getOpcode() == Opcodes.ALOAD && !isStep(at.getNext())) {
        return false;
      }
      if (!(usesSlot && at.getOpcode() >= Opcodes.ISTORE) && seen.add(at)) {
        pending.addAll(Flow.successors(at));
      }
    }
    return true;
  }

  private static boolean isStep(AbstractInsnNode instruction) {
    return instruction instanceof MethodInsnNode call
        && call.owner.equals(ITERATOR)
        && (call.name.equals("hasNext") || call.name.equals("next"));
  }
}
