package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.bytecode.Loops;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.UntwinnableException;
import io.optimist.stm.internal.barrier.Ranges;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Puts a copy of each {@link RangeLoop} in front of it that has its barriers around it, and none
 * inside:
 *
 * <pre>
 * (load what is fixed, with barriers)
 * if (the loop is not short, and all that it will touch is there) {
 *   (log the ranges that it reads, then lock and save those that it writes)
 *   (the copy)
 *   (check the ranges that it has read)
 * } else (the loop as it was)
 * </pre>
 *
 * The copy may see elements change. Until the check it only sets local variables and elements that
 * are locked, and cannot throw, so nothing else sees that. A light twin has only the writes to
 * cover.
 */
final class RangeRewriter {
  private static final String RANGES = "io/optimist/stm/internal/barrier/Ranges";
  private static final String ON_RANGE = "(" + Signatures.OBJECT + "III)";
  private static final int LEAST_TURNS = 8;

  private final Draft draft;
  private final RangeLoop loop;
  private final Code code = new Code();
  private final LabelNode slow;
  private final int turns;

  private RangeRewriter(Draft draft, RangeLoop loop) {
    this.draft = draft;
    this.loop = loop;
    slow = (LabelNode) loop.body.get(0);
    turns = draft.newLocal(1);
  }

  /**
   * Returns the frames of the code that it leaves, in which what it adds gets barriers like the
   * rest.
   */
  static @Nullable Frame<BasicValue>[] apply(Draft draft) throws UntwinnableException {
    @Nullable Frame<BasicValue>[] frames = draft.freshness.frames();
    if (!(Ranges.ARE_ALLOWED || draft.isLight)
        || draft.outliner != null
        || !hasCountedLoop(draft.code.instructions)) {
      return frames;
    }
    Loops loops = new Loops(draft.code.instructions, frames);
    List<RangeLoop> found = new ArrayList<>();
    for (int at = 0; at < frames.length; at++) {
      if (frames[at] != null
          && draft.code.instructions.get(at) instanceof JumpInsnNode back
          && Flow.jumpsBack(back, draft.code.instructions)
          && loops.endsSoon(at)
          && loops.usesArray(at)) {
        RangeLoop loop = RangeLoop.of(draft, back, frames);
        if (loop != null) {
          found.add(loop);
        }
      }
    }
    for (RangeLoop loop : found) {
      new RangeRewriter(draft, loop).rewrite();
    }
    draft.code.maxStack += found.isEmpty() ? 0 : 8;
    return found.isEmpty() ? frames : draft.freshness.frames();
  }

  private static boolean hasCountedLoop(InsnList instructions) {
    for (AbstractInsnNode instruction : instructions) {
      if (instruction.getOpcode() == Opcodes.GOTO
          && instruction.getPrevious() instanceof IincInsnNode) {
        return true;
      }
    }
    return false;
  }

  private void rewrite() {
    shareHandlers();
    int exitAt = loop.body.indexOf(loop.exit);
    loadFixed(loop.body.subList(0, exitAt));

    push(loop.bound).local(Opcodes.ILOAD, loop.counter).jump(Opcodes.IF_ICMPLE, slow);
    push(loop.bound)
        .local(Opcodes.ILOAD, loop.counter)
        .op(Opcodes.ISUB)
        .op(Opcodes.DUP)
        .local(Opcodes.ISTORE, turns);
    code.push(LEAST_TURNS).jump(Opcodes.IF_ICMPLT, slow);
    loadFixed(loop.body.subList(exitAt, loop.body.size()));

    Code checks = new Code();
    for (boolean writes : new boolean[] {false, true}) {
      for (RangeLoop.Access access : loop.accesses.values()) {
        if (access.writes() == writes && (writes || !draft.isLight)) {
          open(access, checks);
        }
      }
    }
    LabelNode done = new LabelNode();
    copyLoop(done);
    code.add(done).instructions().add(checks.instructions());
    draft.insertBefore(slow, code.jump(Opcodes.GOTO, loop.exit.label));
  }

  /** Puts what is added under the loop's own handlers, one of which may release a monitor. */
  private void shareHandlers() {
    LabelNode start = new LabelNode();
    code.add(start);
    for (TryCatchBlockNode block : draft.code.tryCatchBlocks) {
      block.start = block.start == slow ? start : block.start;
      block.end = block.end == slow ? start : block.end;
    }
  }

  private void loadFixed(List<AbstractInsnNode> instructions) {
    for (AbstractInsnNode load : instructions) {
      RangeLoop.Hoisted fixed = loop.hoisted.get(load);
      if (fixed == null) {
        continue;
      }
      if (load.getOpcode() == Opcodes.AALOAD) {
        push(fixed.operands().get(0));
        own(push(fixed.operands().get(1)).push(1), "has", "(" + Signatures.OBJECT + "II)Z")
            .jump(Opcodes.IFEQ, slow);
      } else if (!fixed.operands().isEmpty()) {
        push(fixed.operands().get(0)).jump(Opcodes.IFNULL, slow);
      }
      for (RangeLoop.Term operand : fixed.operands()) {
        push(operand);
      }
      code.add(load.clone(Map.of())).local(fixed.type().getOpcode(Opcodes.ISTORE), fixed.local());
    }
  }

  private void open(RangeLoop.Access access, Code checks) {
    int array = draft.newLocal(1);
    int from = draft.newLocal(1);
    push(access.array()).store(array);
    push(access.index()).local(Opcodes.ISTORE, from);
    own(
            range(code, access, array, from),
            access.writes() ? "write" : "read",
            draft.descriptorOfTwin("", ON_RANGE + "Z", false))
        .jump(Opcodes.IFEQ, slow);
    if (!access.writes()) {
      own(
          range(checks, access, array, from),
          "endRead",
          draft.descriptorOfTwin("", ON_RANGE + "V", false));
    }
  }

  private Code range(Code to, RangeLoop.Access access, int array, int from) {
    to.load(array).local(Opcodes.ILOAD, from);
    return draft.pushContext(
        (access.index().moves() ? to.local(Opcodes.ILOAD, turns) : to.push(1)).push(access.kind()));
  }

  private void copyLoop(LabelNode done) {
    Map<LabelNode, LabelNode> labels = new HashMap<>(Map.of(loop.exit.label, done));
    for (AbstractInsnNode instruction : loop.body) {
      if (instruction instanceof LabelNode label) {
        labels.put(label, new LabelNode());
      }
    }
    for (AbstractInsnNode instruction : loop.body) {
      RangeLoop.Hoisted fixed = loop.hoisted.get(instruction);
      if (fixed != null) {
        for (int i = 0; i < fixed.operands().size(); i++) {
          code.op(Opcodes.POP);
        }
        code.local(fixed.type().getOpcode(Opcodes.ILOAD), fixed.local());
      } else {
        AbstractInsnNode copy = instruction.clone(labels);
        code.add(copy);
        if (loop.accesses.containsKey(instruction)) {
          draft.covered.add(copy);
        }
      }
    }
  }

  private Code push(RangeLoop.Term term) {
    for (AbstractInsnNode instruction : term.code()) {
      code.add(instruction.clone(Map.of()));
    }
    return code;
  }

  /** Adds a call that no later rewriter is to touch. */
  private Code own(Code to, String barrier, String descriptor) {
    to.call(RANGES, barrier, descriptor);
    draft.covered.add(to.instructions().getLast());
    return to;
  }
}
