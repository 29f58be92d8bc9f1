package io.optimist.stm.internal.agent.search;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** What a value stands for within one turn of a loop. */
final class Symbol {
  /** The sorts of value that a search may handle. */
  enum Kind {
    /** The node {@link #depth} links on from where the cursor stood at the start of the turn. */
    NODE,
    /** That node's array of links. */
    LINKS,
    /** The length of that array. */
    HEIGHT,
    /** That node's key, or a field of it. */
    KEY,
    /** A number whose sign says how that key compares with the probe, or the probe with it. */
    ORDER,
    /** What a boolean variable that the loop sets held at the start of the turn. */
    FLAG,
    /** The same in every turn, or a constant. */
    INVARIANT
  }

  /** What is known of an order besides its sign. */
  enum Size {
    /** It is -1, 0 or 1. */
    UNIT,
    /** It is the difference of the two. */
    DIFFERENCE,
    ANY
  }

  private final Kind kind;
  final int depth;

  /** For an order: whether it is negative when the key is the greater. */
  final boolean reversed;

  final Size size;

  /**
   * For an invariant: the expression, such that equal text means an equal value. For a key: the
   * fields that lead from the node's key to this value.
   */
  final String text;

  /** For an invariant made of local variables and constants: the instructions that push it. */
  final List<AbstractInsnNode> code;

  private Symbol(
      Kind kind, int depth, boolean reversed, Size size, String text, List<AbstractInsnNode> code) {
    this.kind = kind;
    this.depth = depth;
    this.reversed = reversed;
    this.size = size;
    this.text = text;
    this.code = code;
  }

  static Symbol of(Kind kind, int depth) {
    return new Symbol(kind, depth, false, Size.ANY, "", List.of());
  }

  static Symbol order(int depth, boolean reversed, Size size) {
    return new Symbol(Kind.ORDER, depth, reversed, size, "", List.of());
  }

  static Symbol invariant(String text, List<AbstractInsnNode> code) {
    return new Symbol(Kind.INVARIANT, 0, false, Size.ANY, text, code);
  }

  static Symbol flag(int variable) {
    return new Symbol(Kind.FLAG, 0, false, Size.ANY, "flag " + variable, List.of());
  }

  static Symbol truth(boolean value) {
    int opcode = value ? Opcodes.ICONST_1 : Opcodes.ICONST_0;
    return invariant("constant " + opcode, List.of(new InsnNode(opcode)));
  }

  boolean isNull() {
    return code.size() == 1 && code.get(0).getOpcode() == Opcodes.ACONST_NULL;
  }

  /** Returns a field of this key or invariant. */
  Symbol field(String name) {
    return new Symbol(kind, depth, false, Size.ANY, text + "." + name, List.of());
  }

  boolean is(Kind other) {
    return kind == other;
  }

  /** Returns the instruction that pushes the value, if it is a local variable. */
  @Nullable VarInsnNode variable() {
    return code.size() == 1 && code.get(0) instanceof VarInsnNode load ? load : null;
  }

  /** Returns the value if it is one of the smallest integer constants, from -1 to 5. */
  @Nullable Integer constant() {
    int opcode = code.size() == 1 ? code.get(0).getOpcode() : Opcodes.NOP;
    if (opcode == Opcodes.LCONST_0 || opcode == Opcodes.FCONST_0 || opcode == Opcodes.DCONST_0) {
      return 0;
    }
    return opcode >= Opcodes.ICONST_M1 && opcode <= Opcodes.ICONST_5
        ? opcode - Opcodes.ICONST_0
        : null;
  }
}
