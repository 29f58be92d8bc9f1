package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.bytecode.Loops;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/** Has a light twin poll wherever it could run for ever or take much memory. */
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
    Loops loops = new Loops(instructions, frames);
    Map<AbstractInsnNode, Code> atEachTurn = new LinkedHashMap<>();
    List<Flow.Edge> entries = new ArrayList<>();
    boolean loopsOverCalls = false;
    int calls = 0;
    for (int at = 0; at < code.length; at++) {
      if (frames[at] != null && Flow.jumpsBack(code[at], instructions)) {
        int counter = loops.counterThatMayWrap(at);
        if ((counter < 0 && !loops.endsSoon(at)) || !addEntries((JumpInsnNode) code[at], entries)) {
          atEachTurn.put(code[at], countDown());
        } else if (counter >= 0) {
          atEachTurn.put(code[at], refuseIfWrapped(counter));
        }
        loopsOverCalls |= loops.callsOrAllocates(at);
      } else if (code[at] instanceof MethodInsnNode call
          && !draft.covered.contains(call)
          && (!draft.method.declaring().isPlatform() || call.name.equals(draft.method.name()))) {
        calls++;
      }
    }
    for (Map.Entry<AbstractInsnNode, Code> check : atEachTurn.entrySet()) {
      draft.insertBefore(check.getKey(), check.getValue());
    }
    for (Flow.Edge entry : entries) {
      draft.insertOn(entry, poll(new Code()));
    }
    // Such a method multiplies work, though no one loop may run for long. In the JDK only recursion
    // counts.
    if (loopsOverCalls || calls > 1) {
      draft.pushContext(draft.prologue).call(Signatures.FAST_CHECKS, "pollLightly", "(J)V");
    }
  }

  /** A counted loop polls once, as it is entered. Returns false if there is no place for that. */
  private boolean addEntries(JumpInsnNode back, List<Flow.Edge> entries) {
    List<Flow.Edge> edges = new ArrayList<>();
    for (Flow.Edge edge : new Flow(draft.code.instructions).arriving(back.label)) {
      if (edge.isJump && !(edge.from instanceof JumpInsnNode)) {
        return false;
      }
      if (edge.from != back && frames[draft.code.instructions.indexOf(edge.from)] != null) {
        edges.add(edge);
      }
    }
    return entries.addAll(edges);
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
