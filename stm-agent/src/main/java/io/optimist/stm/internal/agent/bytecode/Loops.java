package io.optimist.stm.internal.agent.bytecode;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/** Recognises counted loops. A loop is named by the index of the jump that goes back to its top. */
public final class Loops {
  private final InsnList instructions;
  private final AbstractInsnNode[] code;
  private final @Nullable Frame<BasicValue>[] frames;

  /** It may be asked until the instructions change. */
  public Loops(InsnList instructions, @Nullable Frame<BasicValue>[] frames) {
    this.instructions = instructions;
    this.code = instructions.toArray();
    this.frames = frames;
  }

  /**
   * Returns whether the loop makes no call and no object, holds no other loop, and steps an {@code
   * int} by one towards a bound that it cannot miss. It then ends within seconds, whatever it
   * reads.
   */
  public boolean endsSoon(int back) {
    int exit = exitTest(back);
    return exit >= 0
        && (step(back).incr == 1
            ? exit == Opcodes.IF_ICMPGE
            : step(back).incr == -1
                && (exit == Opcodes.IFLT || exit == Opcodes.IFLE || exit == Opcodes.IF_ICMPLE));
  }

  /**
   * Returns the counter of a loop that would end soon but that it includes its upper bound, or else
   * -1.
   */
  public int counterThatMayWrap(int back) {
    return exitTest(back) == Opcodes.IF_ICMPGT && step(back).incr == 1 ? step(back).var : -1;
  }

  public boolean callsOrAllocates(int back) {
    return has(back, Opcodes.INVOKEVIRTUAL, Opcodes.ANEWARRAY)
        || has(back, Opcodes.MULTIANEWARRAY, Opcodes.MULTIANEWARRAY);
  }

  public boolean usesArray(int back) {
    return has(back, Opcodes.IALOAD, Opcodes.SALOAD) || has(back, Opcodes.IASTORE, Opcodes.SASTORE);
  }

  private boolean holdsLoop(int back) {
    for (int at = top(back); at < back; at++) {
      if (Flow.jumpsBack(code[at], instructions)) {
        return true;
      }
    }
    return false;
  }

  private boolean has(int back, int firstOpcode, int lastOpcode) {
    for (int at = top(back); at < back; at++) {
      if (code[at].getOpcode() >= firstOpcode && code[at].getOpcode() <= lastOpcode) {
        return true;
      }
    }
    return false;
  }

  private int top(int back) {
    return code[back] instanceof JumpInsnNode jump ? instructions.indexOf(jump.label) : 0;
  }

  private IincInsnNode step(int back) {
    return (IincInsnNode) code[back - 1];
  }

  /**
   * Returns the opcode by which a loop with no call first compares its counter and leaves, or -1.
   */
  private int exitTest(int back) {
    if (code[back].getOpcode() != Opcodes.GOTO
        || !(code[back - 1] instanceof IincInsnNode step)
        || callsOrAllocates(back)
        || holdsLoop(back)
        || !isOnlyChange(step, back)) {
      return -1;
    }
    int at = top(back);
    while (code[at].getOpcode() < 0) {
      at++;
    }
    if (!(code[at] instanceof VarInsnNode load
        && load.getOpcode() == Opcodes.ILOAD
        && load.var == step.var)) {
      return -1;
    }
    int withCounter = depth(++at);
    // Once the bound has begun, the stack stays deeper for as long as the counter lies untouched.
    while (!(code[at] instanceof JumpInsnNode)) {
      if (depth(++at) <= withCounter) {
        return -1;
      }
    }
    JumpInsnNode test = (JumpInsnNode) code[at];
    int operands = test.getOpcode() >= Opcodes.IF_ICMPEQ ? 2 : 1;
    return depth(at) == withCounter + operands - 1 && instructions.indexOf(test.label) > back
        ? test.getOpcode()
        : -1;
  }

  /** A jump out of the loop may come back to it, but only by way of another backward jump. */
  private boolean isOnlyChange(IincInsnNode step, int back) {
    for (int at = top(back); at < back - 1; at++) {
      if ((code[at] instanceof IincInsnNode other && other.var == step.var)
          || (code[at] instanceof VarInsnNode store
              && store.var == step.var
              && store.getOpcode() >= Opcodes.ISTORE)) {
        return false;
      }
    }
    return true;
  }

  private int depth(int at) {
    Frame<BasicValue> frame = frames[at];
    return frame == null ? -1 : frame.getStackSize();
  }
}
