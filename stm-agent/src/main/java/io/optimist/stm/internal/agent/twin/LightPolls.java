package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Has a light twin poll wherever it could run for ever or take much memory. Each test is in the
 * twin's own code, so that the JIT drops it wherever it has never fired.
 */
final class LightPolls {
  private static final int TURNS_PER_POLL = 8192;

  private final Draft draft;
  private final AbstractInsnNode[] code;
  private final @Nullable Frame<BasicValue>[] frames;

  /** The local variable that counts down to the next poll, once a loop needs one. */
  private int turns = -1;

  LightPolls(Draft draft, AbstractInsnNode[] code, @Nullable Frame<BasicValue>[] frames) {
    this.draft = draft;
    this.code = code;
    this.frames = frames;
  }

  void add() {
    InsnList instructions = draft.code.instructions;
    Map<AbstractInsnNode, Code> checks = new LinkedHashMap<>();
    boolean loopsOverCalls = false;
    int callsOfItself = 0;
    for (int at = 0; at < code.length; at++) {
      if (frames[at] != null && Flow.jumpsBack(code[at], instructions)) {
        int top = code[at] instanceof JumpInsnNode jump ? instructions.indexOf(jump.label) : 0;
        boolean calls = callsOrAllocates(top, at);
        Code guard = calls ? null : guardIfCounted(top, at);
        checks.put(code[at], guard == null ? countDown() : guard);
        loopsOverCalls |= calls;
      } else if (code[at] instanceof MethodInsnNode call
          && call.name.equals(draft.method.name())
          && call.desc.equals(draft.method.descriptor())) {
        callsOfItself++;
      }
    }
    for (Map.Entry<AbstractInsnNode, Code> check : checks.entrySet()) {
      draft.insertBefore(check.getKey(), check.getValue());
    }
    // Such a method multiplies work, though no one loop may run for long.
    if (loopsOverCalls || callsOfItself > 1) {
      LabelNode goOn = new LabelNode();
      draft.pushContext(draft.prologue).call(Signatures.FAST_CHECKS, "isUndisturbed", "(J)Z");
      poll(draft.prologue.jump(Opcodes.IFNE, goOn)).add(goOn);
    }
  }

  private Code countDown() {
    if (turns < 0) {
      turns = draft.newLocal(1);
      draft.prologue.push(TURNS_PER_POLL).local(Opcodes.ISTORE, turns);
    }
    LabelNode goOn = new LabelNode();
    Code count =
        new Code()
            .add(new IincInsnNode(turns, -1))
            .local(Opcodes.ILOAD, turns)
            .jump(Opcodes.IFGT, goOn);
    return poll(count.push(TURNS_PER_POLL).local(Opcodes.ISTORE, turns)).add(goOn);
  }

  private Code poll(Code to) {
    return draft.pushContext(to).call(Signatures.FAST_CHECKS, "poll", "(J)V");
  }

  private boolean callsOrAllocates(int from, int to) {
    for (int at = from; at < to; at++) {
      int opcode = code[at].getOpcode();
      if ((opcode >= Opcodes.INVOKEVIRTUAL && opcode <= Opcodes.ANEWARRAY)
          || opcode == Opcodes.MULTIANEWARRAY) {
        return true;
      }
    }
    return false;
  }

  /**
   * A loop whose {@code int} steps by one towards a bound ends within seconds, whatever it reads,
   * unless the bound is one that the counter cannot pass. Returns what stops that, or null for any
   * other loop.
   */
  private @Nullable Code guardIfCounted(int top, int back) {
    if (code[back].getOpcode() != Opcodes.GOTO
        || !(code[back - 1] instanceof IincInsnNode step)
        || !isOnlyChange(step, top, back)) {
      return null;
    }
    int exit = exitTest(step.var, top, back);
    if ((step.incr == 1 && exit == Opcodes.IF_ICMPGE)
        || (step.incr == -1
            && (exit == Opcodes.IFLT || exit == Opcodes.IFLE || exit == Opcodes.IF_ICMPLE))) {
      return new Code();
    }
    LabelNode goOn = new LabelNode();
    return step.incr == 1 && exit == Opcodes.IF_ICMPGT
        ? new Code()
            .local(Opcodes.ILOAD, step.var)
            .push(Integer.MIN_VALUE)
            .jump(Opcodes.IF_ICMPNE, goOn)
            .refuse()
            .add(goOn)
        : null;
  }

  /** A jump out of the range may come back to it, but only by a way that has a poll of its own. */
  private boolean isOnlyChange(IincInsnNode step, int top, int back) {
    for (int at = top; at < back - 1; at++) {
      if ((code[at] instanceof IincInsnNode other && other.var == step.var)
          || (code[at] instanceof VarInsnNode store
              && store.var == step.var
              && store.getOpcode() >= Opcodes.ISTORE)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the opcode by which the loop first compares the counter and leaves, or -1. */
  private int exitTest(int counter, int top, int back) {
    int at = top;
    while (code[at].getOpcode() < 0) {
      at++;
    }
    if (!(code[at] instanceof VarInsnNode load
        && load.getOpcode() == Opcodes.ILOAD
        && load.var == counter)) {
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
    return depth(at) == withCounter + operands - 1
            && draft.code.instructions.indexOf(test.label) > back
        ? test.getOpcode()
        : -1;
  }

  private int depth(int at) {
    Frame<BasicValue> frame = frames[at];
    return frame == null ? -1 : frame.getStackSize();
  }
}
