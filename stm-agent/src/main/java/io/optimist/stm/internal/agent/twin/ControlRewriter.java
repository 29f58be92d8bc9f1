package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/** Guards exception handlers and loops. */
final class ControlRewriter {
  private static final String SIGNAL = "io/optimist/stm/internal/runtime/abort/Signal";

  private final Draft draft;

  /** The local variable that counts down to the next poll, once a loop needs one. */
  private int turns = -1;

  ControlRewriter(Draft draft) {
    this.draft = draft;
  }

  /** Rewrites the instruction if it throws. */
  void rewrite(AbstractInsnNode instruction) {
    if (instruction.getOpcode() == Opcodes.ATHROW) {
      draft.insertBefore(instruction, new Code().cast("java/lang/Throwable"));
    }
  }

  /** Has whatever may run for long ask now and then whether the attempt is doomed. */
  void addPolls(AbstractInsnNode[] instructions, List<AbstractInsnNode> backwardJumps) {
    tickIfBranchingOut(instructions, !backwardJumps.isEmpty());
    for (AbstractInsnNode jump : backwardJumps) {
      pollBefore(jump);
    }
  }

  /** Counts the turns of a loop. */
  private void pollBefore(AbstractInsnNode backwardJump) {
    if (turns < 0) {
      turns = draft.newLocal(1);
      draft.prologue.push(ReadValidator.TURNS_PER_POLL).local(Opcodes.ISTORE, turns);
    }
    LabelNode goOn = new LabelNode();
    draft.insertBefore(
        backwardJump,
        new Code()
            .add(new IincInsnNode(turns, -1))
            .local(Opcodes.ILOAD, turns)
            .jump(Opcodes.IFGT, goOn)
            .push(ReadValidator.TURNS_PER_POLL)
            .local(Opcodes.ISTORE, turns)
            .load(draft.transaction)
            .callVirtual(Signatures.TRANSACTION_CLASS, "poll", "()V")
            .add(goOn));
  }

  /**
   * Counts the calls of a method that can multiply work, by calling twice or from a loop. In the
   * JDK only recursion counts, since its many small layers lie on hot paths.
   */
  private void tickIfBranchingOut(AbstractInsnNode[] instructions, boolean hasLoop) {
    int calls = 0;
    for (AbstractInsnNode instruction : instructions) {
      if (instruction instanceof MethodInsnNode call
          && !draft.covered.contains(call)
          && (!draft.method.declaring().isPlatform() || call.name.equals(draft.method.name()))) {
        calls++;
      }
    }
    if (calls > (hasLoop ? 0 : 1)) {
      draft
          .prologue
          .load(draft.transaction)
          .callVirtual(Signatures.TRANSACTION_CLASS, "tick", "()V");
    }
  }

  /** Makes each handler pass a conflict on unseen, except those that only release a monitor. */
  void guardHandlers() {
    Set<LabelNode> handlers = new LinkedHashSet<>();
    for (TryCatchBlockNode block : draft.code.tryCatchBlocks) {
      if (!SIGNAL.equals(block.type) && !MonitorRewriter.onlyReleasesMonitor(block.handler)) {
        handlers.add(block.handler);
      }
    }
    for (LabelNode handler : handlers) {
      LabelNode before = new LabelNode();
      LabelNode after = new LabelNode();
      draft.insertAfter(
          handler,
          new Code()
              .add(before)
              .loadNesting(draft.transaction)
              .callVirtual(Signatures.NESTING, "settle", "()V")
              .add(after));
      uncover(handler, before, after);
    }
  }

  /** Compilers let some handlers cover themselves, and a guard there would catch its own throw. */
  private void uncover(LabelNode handler, LabelNode before, LabelNode after) {
    InsnList instructions = draft.code.instructions;
    int guard = instructions.indexOf(before);
    List<TryCatchBlockNode> blocks = new ArrayList<>();
    for (TryCatchBlockNode block : draft.code.tryCatchBlocks) {
      if (block.handler == handler
          && instructions.indexOf(block.start) < guard
          && instructions.indexOf(block.end) > guard) {
        blocks.add(new TryCatchBlockNode(block.start, before, handler, block.type));
        blocks.add(new TryCatchBlockNode(after, block.end, handler, block.type));
      } else {
        blocks.add(block);
      }
    }
    draft.code.tryCatchBlocks = blocks;
  }

  /** Drops the ranges that hold no instruction, which the JVM rejects. */
  void dropEmptyRanges() {
    List<TryCatchBlockNode> blocks = new ArrayList<>();
    for (TryCatchBlockNode block : draft.code.tryCatchBlocks) {
      AbstractInsnNode first = block.start;
      while (first != block.end && first.getOpcode() < 0) {
        first = first.getNext();
      }
      if (first != block.end) {
        block.visibleTypeAnnotations = null;
        block.invisibleTypeAnnotations = null;
        blocks.add(block);
      }
    }
    draft.code.tryCatchBlocks = blocks;
  }
}
