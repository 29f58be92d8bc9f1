package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.bytecode.Loops;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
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
    Loops loops = new Loops(instructions, frames);
    boolean loopsOverCalls = false;
    int callsOfItself = 0;
    for (int at = 0; at < code.length; at++) {
      if (frames[at] != null && Flow.jumpsBack(code[at], instructions)) {
        int counter = loops.counterThatMayWrap(at);
        checks.put(
            code[at],
            loops.endsSoon(at)
                ? new Code()
                : counter >= 0 ? refuseIfWrapped(counter) : countDown());
        loopsOverCalls |= loops.callsOrAllocates(at);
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

  private static Code refuseIfWrapped(int counter) {
    LabelNode goOn = new LabelNode();
    return new Code()
        .local(Opcodes.ILOAD, counter)
        .push(Integer.MIN_VALUE)
        .jump(Opcodes.IF_ICMPNE, goOn)
        .refuse()
        .add(goOn);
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
}
