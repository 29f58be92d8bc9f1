package io.optimist.stm.internal.checker.program;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.objectweb.asm.tree.AbstractInsnNode;

/** A bytecode instruction that makes, moves or uses a reference, or that directs control. */
public final class Instruction {
  public final AbstractInsnNode node;

  /** The place in the method's body. */
  public final int index;

  public final int line;

  /**
   * For each operand, what may have produced it: the index of an instruction, or the complement of
   * a parameter's position.
   */
  public final List<int[]> operands = new ArrayList<>();

  /** The indexes of the instructions that may run next, if nothing is thrown. */
  public final Set<Integer> successors = new TreeSet<>();

  boolean inLoop;

  Instruction(AbstractInsnNode node, int index, int line) {
    this.node = node;
    this.index = index;
    this.line = line;
  }

  public boolean isInLoop() {
    return inLoop;
  }
}
