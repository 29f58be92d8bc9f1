package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.jdk.Classes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.Interpreter;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.Value;

/**
 * A counted loop that only computes on arrays of primitives, each at the counter plus a fixed
 * offset or at a fixed index. Which elements it will touch is known before it starts, and given
 * those it cannot throw.
 */
final class RangeLoop {
  private static final int MOST_INSTRUCTIONS = 120;
  private static final int MOST_ACCESSES = 8;
  private static final Term UNKNOWN = new Term(List.of(), false);

  /**
   * The loads of references, fields and lengths that give the same in each turn, in the order of
   * the code.
   */
  final Map<AbstractInsnNode, Hoisted> hoisted = new LinkedHashMap<>();

  final Map<AbstractInsnNode, Access> accesses = new LinkedHashMap<>();
  final List<AbstractInsnNode> body = new ArrayList<>();
  final int counter;

  /** The jump that leaves the loop. */
  final JumpInsnNode exit;

  Term bound = UNKNOWN;

  private final Draft draft;
  private final Set<Integer> changing = new HashSet<>();

  /**
   * A value, as code that computes it before the loop.
   *
   * @param moves whether it rises with the counter
   */
  record Term(List<AbstractInsnNode> code, boolean moves) {
    boolean isFixed() {
      return !code.isEmpty() && !moves;
    }
  }

  record Hoisted(List<Term> operands, Type type, int local) {}

  record Access(Term array, Term index, int kind, boolean writes) {}

  private RangeLoop(Draft draft, JumpInsnNode back) {
    this.draft = draft;
    counter = ((IincInsnNode) back.getPrevious()).var;
    JumpInsnNode first = back;
    for (AbstractInsnNode at = back.label; at != back.getNext(); at = at.getNext()) {
      body.add(at);
      first = first == back && at instanceof JumpInsnNode jump ? jump : first;
      if (at instanceof IincInsnNode step) {
        changing.add(step.var);
      } else if (at instanceof VarInsnNode store && store.getOpcode() >= Opcodes.ISTORE) {
        changing.addAll(
            List.of(
                store.var,
                store.getOpcode() == Opcodes.LSTORE || store.getOpcode() == Opcodes.DSTORE
                    ? store.var + 1
                    : store.var));
      }
    }
    exit = first;
  }

  /** Takes a loop that {@link Loops#endsSoon}, and returns null unless it is of this kind. */
  static @Nullable RangeLoop of(
      Draft draft, JumpInsnNode back, @Nullable Frame<BasicValue>[] frames) {
    RangeLoop loop = new RangeLoop(draft, back);
    try {
      return loop.exit.getOpcode() == Opcodes.IF_ICMPGE
              && loop.body.size() <= MOST_INSTRUCTIONS
              && !loop.holdsHandler()
              && loop.trace(frames)
          ? loop
          : null;
    } catch (AnalyzerException e) {
      return null;
    }
  }

  private boolean holdsHandler() {
    for (TryCatchBlockNode block : draft.code.tryCatchBlocks) {
      if (body.contains(block.handler)) {
        return true;
      }
    }
    return false;
  }

  private boolean trace(@Nullable Frame<BasicValue>[] frames) throws AnalyzerException {
    InsnList code = draft.code.instructions;
    Terms terms = new Terms();
    Frame<Sized> frame = new Frame<>(draft.code.maxLocals, draft.code.maxStack);
    boolean branched = false;
    boolean anyShared = false;
    for (AbstractInsnNode instruction : body) {
      Frame<BasicValue> before = frames[code.indexOf(instruction)];
      if (before == null
          || (instruction == body.get(0) && before.getStackSize() > 0)
          || !isAllowed(instruction)) {
        return false;
      }
      if (instruction instanceof LabelNode && isJumpedTo(instruction)) {
        frame.clearStack();
        for (int i = 0; i < before.getStackSize(); i++) {
          frame.push(new Sized(UNKNOWN, before.getStack(i).getSize()));
        }
      }
      int opcode = instruction.getOpcode();
      boolean writes = opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE;
      if (writes
          || (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD && opcode != Opcodes.AALOAD)) {
        int top = frame.getStackSize() - (writes ? 2 : 1);
        Access access =
            new Access(
                frame.getStack(top - 1).term,
                frame.getStack(top).term,
                Code.kindOfElement(opcode),
                writes);
        boolean fresh = draft.freshness.isFresh(before.getStack(top - 1));
        // An element that may not be written must not be locked, or restored by an undo. An
        // access ahead of the exit, where no bound is known yet, is made once more than the rest.
        if (!bound.isFixed()
            || !access.array.isFixed()
            || access.index.code.isEmpty()
            || (writes && branched && !fresh)) {
          return false;
        }
        accesses.put(instruction, access);
        anyShared |= !fresh && (writes || !draft.isLight);
      } else if (instruction == exit) {
        bound = frame.getStack(frame.getStackSize() - 1).term;
      }
      branched |= instruction instanceof JumpInsnNode && instruction != exit;
      if (opcode >= 0) {
        frame.execute(instruction, terms);
      }
    }
    return anyShared && bound.isFixed() && accesses.size() <= MOST_ACCESSES;
  }

  private boolean isJumpedTo(AbstractInsnNode label) {
    for (AbstractInsnNode instruction : body) {
      if (instruction instanceof JumpInsnNode jump && jump.label == label) {
        return true;
      }
    }
    return false;
  }

  private boolean isAllowed(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof JumpInsnNode jump) {
      return jump == exit || body.contains(jump.label);
    }
    if (instruction instanceof FieldInsnNode access) {
      FieldInfo field =
          opcode == Opcodes.GETFIELD || opcode == Opcodes.GETSTATIC
              ? FieldRewriter.resolve(access, draft)
              : null;
      return field != null
          && !field.isVolatile()
          && !field.isUntracked()
          && Classes.isInitialized(field.declaring().type());
    }
    if (opcode == Opcodes.IDIV || opcode == Opcodes.IREM) {
      int divisor = instruction.getPrevious().getOpcode();
      return (divisor >= Opcodes.ICONST_1 && divisor <= Opcodes.ICONST_5)
          || (instruction.getPrevious() instanceof IntInsnNode push && push.operand != 0);
    }
    if (instruction instanceof LdcInsnNode load) {
      return load.cst instanceof Number;
    }
    return (opcode <= Opcodes.DCMPG
            && opcode != Opcodes.AASTORE
            && opcode != Opcodes.LDIV
            && opcode != Opcodes.LREM)
        || opcode == Opcodes.ARRAYLENGTH;
  }

  private record Sized(Term term, int size) implements Value {
    @Override
    public int getSize() {
      return size;
    }
  }

  /** Runs the body once on terms. Sizes are those that {@link SourceInterpreter} gives. */
  private final class Terms extends Interpreter<Sized> {
    private final SourceInterpreter sizes = new SourceInterpreter();

    Terms() {
      super(Opcodes.ASM9);
    }

    @Override
    public Sized newValue(Type type) {
      return new Sized(UNKNOWN, 1);
    }

    @Override
    public Sized newOperation(AbstractInsnNode instruction) throws AnalyzerException {
      Term term =
          instruction.getOpcode() == Opcodes.GETSTATIC
              ? hoist(instruction, List.of())
              : new Term(List.of(instruction), false);
      return new Sized(term, sizes.newOperation(instruction).size);
    }

    @Override
    public Sized copyOperation(AbstractInsnNode instruction, Sized value) {
      int opcode = instruction.getOpcode();
      if (!(instruction instanceof VarInsnNode load) || opcode >= Opcodes.ISTORE) {
        return value;
      }
      Term term =
          load.var == counter || !changing.contains(load.var)
              ? new Term(List.of(instruction), load.var == counter)
              : UNKNOWN;
      return new Sized(term, opcode == Opcodes.LLOAD || opcode == Opcodes.DLOAD ? 2 : 1);
    }

    @Override
    public Sized unaryOperation(AbstractInsnNode instruction, Sized value)
        throws AnalyzerException {
      int opcode = instruction.getOpcode();
      Term term =
          opcode == Opcodes.GETFIELD || opcode == Opcodes.ARRAYLENGTH
              ? hoist(instruction, List.of(value.term))
              : UNKNOWN;
      return new Sized(term, sizes.unaryOperation(instruction, null).size);
    }

    @Override
    public Sized binaryOperation(AbstractInsnNode instruction, Sized left, Sized right)
        throws AnalyzerException {
      int opcode = instruction.getOpcode();
      Term first = left.term;
      Term second = right.term;
      boolean keepsStep =
          (first.isFixed()
                  && second.isFixed()
                  && (opcode == Opcodes.IADD || opcode == Opcodes.ISUB || opcode == Opcodes.IMUL))
              || (first.moves
                  && second.isFixed()
                  && (opcode == Opcodes.IADD || opcode == Opcodes.ISUB))
              || (first.isFixed() && second.moves && opcode == Opcodes.IADD);
      Term term = UNKNOWN;
      if (opcode == Opcodes.AALOAD) {
        term = hoist(instruction, List.of(first, second));
      } else if (keepsStep) {
        List<AbstractInsnNode> code = new ArrayList<>(first.code);
        code.addAll(second.code);
        code.add(instruction);
        term = new Term(code, first.moves || second.moves);
      }
      return new Sized(term, sizes.binaryOperation(instruction, null, null).size);
    }

    @Override
    public Sized ternaryOperation(
        AbstractInsnNode instruction, Sized array, Sized index, Sized value) {
      return value;
    }

    @Override
    public Sized naryOperation(AbstractInsnNode instruction, List<? extends Sized> values)
        throws AnalyzerException {
      throw new AnalyzerException(instruction, "a call");
    }

    @Override
    public void returnOperation(AbstractInsnNode instruction, Sized value, Sized expected) {}

    @Override
    public Sized merge(Sized first, Sized second) {
      return new Sized(UNKNOWN, first.size);
    }

    /** The loop writes no field and no reference, so such a load is fixed if its operands are. */
    private Term hoist(AbstractInsnNode load, List<Term> operands) throws AnalyzerException {
      for (Term operand : operands) {
        if (!operand.isFixed()) {
          throw new AnalyzerException(load, "it differs from turn to turn");
        }
      }
      Type type =
          Type.getType(
              load instanceof FieldInsnNode field
                  ? field.desc
                  : load.getOpcode() == Opcodes.AALOAD ? Signatures.OBJECT : "I");
      int local = draft.newLocal(type.getSize());
      hoisted.put(load, new Hoisted(operands, type, local));
      return new Term(List.of(new VarInsnNode(type.getOpcode(Opcodes.ILOAD), local)), false);
    }
  }
}
