package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.search.Symbol.Kind;
import io.optimist.stm.internal.runtime.search.Link;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Follows every path through one turn of a loop, with {@link Symbol}s for values. It knows only the
 * instructions that a search needs, and rejects the loop at any other.
 */
final class LoopTracer {
  private static final int MOST_PATHS = 64;
  private static final Set<Integer> WIDENINGS =
      Set.of(Opcodes.I2L, Opcodes.I2F, Opcodes.I2D, Opcodes.L2D, Opcodes.F2D);
  private static final String ZERO = "constant " + Opcodes.ICONST_0;

  /**
   * By distance from {@code ifeq} or {@code if_icmpeq}: the outcomes for which the jump is taken.
   */
  private static final int[] TAKEN_WHEN = {
    Turn.EQUAL,
    Turn.LESS | Turn.GREATER,
    Turn.LESS,
    Turn.GREATER | Turn.EQUAL,
    Turn.GREATER,
    Turn.LESS | Turn.EQUAL
  };

  final List<Turn> turns = new ArrayList<>();
  final Map<AbstractInsnNode, NodeRead> reads = new HashMap<>();

  /** The one variable whose value passes from turn to turn. */
  int cursor = -1;

  @Nullable NodeRead link;
  @Nullable NodeRead key;
  @Nullable Symbol level;
  @Nullable Symbol probe;
  @Nullable String order;
  int testedDepth = -1;

  /** How far ahead of the cursor keys are read. */
  final Set<Integer> keyDepths = new HashSet<>();

  private final Flow flow;
  private final Set<AbstractInsnNode> body;
  private final AbstractInsnNode header;
  private final Class<?> host;
  private final boolean hasReceiver;
  private final Set<Integer> variables = new HashSet<>();

  LoopTracer(
      Flow flow,
      Set<AbstractInsnNode> body,
      AbstractInsnNode header,
      Class<?> host,
      boolean hasReceiver) {
    this.hasReceiver = hasReceiver;
    this.flow = flow;
    this.body = body;
    this.header = header;
    this.host = host;
  }

  void trace() throws NotASearch {
    for (AbstractInsnNode instruction : body) {
      if (instruction instanceof VarInsnNode store && store.getOpcode() >= Opcodes.ISTORE) {
        variables.add(store.var);
      }
    }
    follow(header, new Turn());
  }

  private void follow(AbstractInsnNode instruction, Turn turn) throws NotASearch {
    if (!turn.visited.add(instruction) || turns.size() > MOST_PATHS) {
      throw new NotASearch("it holds another loop, or too many branches");
    }
    if (instruction instanceof JumpInsnNode && instruction.getOpcode() != Opcodes.GOTO) {
      branch(instruction, turn);
    } else {
      execute(instruction, turn);
      take(flow.leaving(instruction).get(0), turn);
    }
  }

  private void take(Flow.Edge edge, Turn turn) throws NotASearch {
    if (edge.to == header) {
      turns.add(turn);
    } else if (body.contains(edge.to)) {
      follow(edge.to, turn);
    } else {
      turn.exit = edge;
      turns.add(turn);
    }
  }

  private void branch(AbstractInsnNode jump, Turn turn) throws NotASearch {
    int opcode = jump.getOpcode();
    Symbol top = turn.pop();
    Symbol tested = null;
    if (opcode <= Opcodes.IFLE) {
      tested = top;
    } else if (opcode <= Opcodes.IF_ICMPLE) {
      Symbol first = turn.pop();
      tested =
          first.is(Kind.ORDER) && top.text.equals(ZERO)
              ? first
              : compare(first, top, Link.NUMERIC_ORDER);
    } else {
      requireIdentityTest(top, opcode <= Opcodes.IF_ACMPNE ? turn.pop() : null);
    }
    if (tested != null && !tested.is(Kind.ORDER)) {
      throw new NotASearch("it tests something other than the order of a key");
    }
    for (Flow.Edge edge : flow.leaving(jump)) {
      Turn next = turn.copy();
      if (tested == null) {
        boolean jumpsIfSame = opcode == Opcodes.IFNULL || opcode == Opcodes.IF_ACMPEQ;
        next.matchedIdentity |= edge.isJump == jumpsIfSame;
      } else {
        int taken = TAKEN_WHEN[(opcode - Opcodes.IFEQ) % TAKEN_WHEN.length];
        int outcomes = edge.isJump ? taken : Turn.ANY & ~taken;
        next.outcomes &= tested.reversed ? Turn.mirror(outcomes) : outcomes;
      }
      take(edge, next);
    }
  }

  private static void requireIdentityTest(Symbol one, @Nullable Symbol other) throws NotASearch {
    boolean fine =
        other == null
            ? one.is(Kind.NODE) || one.is(Kind.KEY)
            : (one.is(Kind.NODE) && other.is(Kind.INVARIANT))
                || (other.is(Kind.NODE) && one.is(Kind.INVARIANT));
    if (!fine) {
      throw new NotASearch("it tests something other than a node or the order of a key");
    }
  }

  private void execute(AbstractInsnNode instruction, Turn turn) throws NotASearch {
    int opcode = instruction.getOpcode();
    NodeRead read = NodeRead.of(instruction, host);
    if (read != null) {
      turn.stack.push(read(instruction, read, turn.pop(), turn));
    } else if (instruction instanceof VarInsnNode variable) {
      access(variable, turn);
    } else if (instruction instanceof MethodInsnNode call) {
      turn.stack.push(call(call, turn));
    } else if (opcode > Opcodes.NOP && opcode <= Opcodes.LDC) {
      Object operand =
          instruction instanceof IntInsnNode small
              ? " " + small.operand
              : instruction instanceof LdcInsnNode large ? " " + large.cst : "";
      turn.stack.push(Symbol.invariant("constant " + opcode + operand, instruction));
    } else if (instruction instanceof FieldInsnNode field && opcode == Opcodes.GETSTATIC) {
      turn.stack.push(Symbol.invariant("static " + field.owner + "." + field.name, null));
    } else if (opcode >= Opcodes.LCMP && opcode <= Opcodes.DCMPG) {
      Symbol second = turn.pop();
      turn.stack.push(compare(turn.pop(), second, Link.NUMERIC_ORDER));
    } else if (opcode == Opcodes.AALOAD) {
      Symbol index = turn.pop();
      turn.stack.push(element(instruction, turn.pop(), index, turn));
    } else if (opcode == Opcodes.DUP || opcode == Opcodes.CHECKCAST || WIDENINGS.contains(opcode)) {
      Symbol top = turn.pop();
      turn.stack.push(top);
      if (opcode == Opcodes.DUP) {
        turn.stack.push(top);
      }
    } else if (opcode > Opcodes.NOP && opcode != Opcodes.GOTO) {
      boolean writes =
          instruction instanceof FieldInsnNode
              || (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE);
      throw new NotASearch(writes ? "it writes" : "it counts or computes");
    }
  }

  private void access(VarInsnNode variable, Turn turn) throws NotASearch {
    if (variable.getOpcode() >= Opcodes.ISTORE) {
      Symbol value = turn.pop();
      if (value.is(Kind.INVARIANT)) {
        throw new NotASearch("it sets a variable to something other than a node or its key");
      }
      turn.assigned.put(variable.var, value);
    } else if (!variables.contains(variable.var)) {
      turn.stack.push(Symbol.invariant("variable " + variable.var, variable));
    } else if (turn.assigned.containsKey(variable.var)) {
      turn.stack.push(turn.assigned.get(variable.var));
    } else if (variable.getOpcode() == Opcodes.ALOAD && (cursor < 0 || cursor == variable.var)) {
      cursor = variable.var;
      turn.stack.push(Symbol.of(Kind.NODE, 0));
    } else {
      throw new NotASearch("it carries more than a node from turn to turn");
    }
  }

  private Symbol read(AbstractInsnNode instruction, NodeRead read, Symbol holder, Turn turn)
      throws NotASearch {
    if (holder.is(Kind.INVARIANT) && !read.mayBeOverridden) {
      return Symbol.invariant(holder.text + "." + read.field.name(), null);
    }
    if (!holder.is(Kind.NODE)) {
      throw new NotASearch("it looks inside a key, or calls a method that may be overridden");
    }
    NodeRead earlier = read.role == NodeRead.Role.KEY ? key : link;
    if (earlier != null && earlier.field != read.field) {
      throw new NotASearch("it reads both " + earlier.field + " and " + read.field);
    }
    reads.put(instruction, read);
    if (read.role == NodeRead.Role.KEY) {
      key = read;
      keyDepths.add(holder.depth);
      return Symbol.of(Kind.KEY, holder.depth);
    }
    link = read;
    return read.role == NodeRead.Role.LINK
        ? advance(holder, turn)
        : Symbol.of(Kind.LINKS, holder.depth);
  }

  private Symbol element(AbstractInsnNode instruction, Symbol array, Symbol index, Turn turn)
      throws NotASearch {
    if (link == null
        || !array.is(Kind.LINKS)
        || index.load == null
        || (level != null && !level.text.equals(index.text))) {
      throw new NotASearch("it reads an array other than a node's links at one level");
    }
    level = index;
    reads.put(instruction, link.asElement());
    return advance(array, turn);
  }

  private static Symbol advance(Symbol from, Turn turn) throws NotASearch {
    if (from.depth > 0) {
      throw new NotASearch("it looks more than one node ahead");
    }
    turn.linkReads++;
    return Symbol.of(Kind.NODE, 1);
  }

  private Symbol call(MethodInsnNode call, Turn turn) throws NotASearch {
    if (Comparisons.isUnboxing(call)) {
      return turn.pop();
    }
    if (Comparisons.isBoxing(call)
        && !turn.stack.isEmpty()
        && turn.stack.element().is(Kind.INVARIANT)) {
      return Symbol.invariant("boxed " + turn.pop().text, null);
    }
    boolean onOperand = Comparisons.isOnOperand(call);
    if (!onOperand && !Comparisons.isOnTwoArguments(call, host)) {
      throw new NotASearch("it calls " + call.name + ", which is no getter and no comparison");
    }
    Symbol second = turn.pop();
    Symbol first = turn.pop();
    if (Comparisons.isNumeric(call)) {
      return compare(first, second, Link.NUMERIC_ORDER);
    }
    if (onOperand || call.getOpcode() == Opcodes.INVOKESTATIC) {
      return compare(first, second, (onOperand ? "" : call.owner + ".") + call.name + call.desc);
    }
    // A comparator that is a parameter could put the same list in another order each time.
    String comparator = turn.pop().text;
    if (!comparator.startsWith("static ")
        && !(hasReceiver && comparator.startsWith("variable 0"))) {
      throw new NotASearch("its comparator is not a field of the list");
    }
    return compare(first, second, comparator + "." + call.name + call.desc);
  }

  private Symbol compare(Symbol first, Symbol second, String how) throws NotASearch {
    boolean reversed = second.is(Kind.KEY);
    Symbol keySide = reversed ? second : first;
    Symbol probeSide = reversed ? first : second;
    if (!keySide.is(Kind.KEY) || !probeSide.is(Kind.INVARIANT)) {
      throw new NotASearch("it compares something other than a node's key with a fixed value");
    }
    if (probe != null
        && !(probe.text.equals(probeSide.text)
            && how.equals(order)
            && testedDepth == keySide.depth)) {
      throw new NotASearch("it makes two different comparisons");
    }
    probe = probeSide;
    order = how;
    testedDepth = keySide.depth;
    return Symbol.order(keySide.depth, reversed);
  }
}
