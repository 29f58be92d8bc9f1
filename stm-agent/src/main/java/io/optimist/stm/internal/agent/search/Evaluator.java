package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.Values;
import io.optimist.stm.internal.agent.search.Symbol.Kind;
import io.optimist.stm.internal.agent.search.Symbol.Size;
import io.optimist.stm.internal.runtime.search.Link;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Runs an instruction that does not jump on {@link Symbol}s. It knows only those that a search
 * needs, and rejects the loop at any other.
 */
final class Evaluator {
  private static final Set<Integer> WIDENINGS =
      Set.of(Opcodes.I2L, Opcodes.I2F, Opcodes.I2D, Opcodes.L2D, Opcodes.F2D);

  private final LoopFacts facts;
  private final Class<?> host;

  /** The variables that the loop assigns. */
  private final Set<Integer> variables = new HashSet<>();

  Evaluator(LoopFacts facts, Set<AbstractInsnNode> body, Class<?> host) {
    this.facts = facts;
    this.host = host;
    for (AbstractInsnNode instruction : body) {
      if (instruction instanceof VarInsnNode store && store.getOpcode() >= Opcodes.ISTORE) {
        variables.add(store.var);
      }
    }
  }

  /** Returns the class whose code the path is in. */
  Class<?> classAt(Turn turn) {
    return turn.calls.isEmpty() ? host : turn.calls.element().helper.method.declaring().type();
  }

  /** Returns false, having done nothing, for a call that has to be followed into its method. */
  boolean run(AbstractInsnNode instruction, Turn turn) throws NotASearch {
    int opcode = instruction.getOpcode();
    NodeRead read = NodeRead.of(instruction, classAt(turn));
    if (read != null && turn.top().is(Kind.NODE)) {
      turn.stack.push(facts.read(instruction, read, turn.pop(), turn));
    } else if (read != null && !read.mayBeOverridden) {
      facts.otherReads.add(instruction);
      turn.stack.push(turn.pop().field(read.field.name()));
    } else if (instruction instanceof MethodInsnNode call) {
      return call(call, turn);
    } else if (instruction instanceof VarInsnNode variable) {
      access(variable, turn);
    } else if (opcode > Opcodes.NOP && opcode <= Opcodes.LDC) {
      turn.stack.push(constant(instruction));
    } else if (instruction instanceof FieldInsnNode field && opcode == Opcodes.GETSTATIC) {
      turn.stack.push(Symbol.invariant("static " + field.owner + "." + field.name, List.of()));
    } else if (opcode == Opcodes.AALOAD) {
      Symbol index = turn.pop();
      turn.stack.push(facts.element(instruction, turn.pop(), index, turn));
    } else if (opcode == Opcodes.ARRAYLENGTH && turn.top().is(Kind.LINKS)) {
      turn.stack.push(Symbol.of(Kind.HEIGHT, turn.pop().depth));
    } else if (instruction instanceof IincInsnNode step
        && facts.level != null
        && facts.level.variable() != null
        && facts.level.variable().var == step.var) {
      throw new NotASearch("it changes its level, which takes a loop of its own around the search");
    } else if (opcode == Opcodes.DUP) {
      turn.stack.push(turn.top());
    } else if (opcode == Opcodes.POP) {
      turn.pop();
    } else if (opcode == Opcodes.CHECKCAST || WIDENINGS.contains(opcode)) {
      turn.top();
    } else if (opcode > Opcodes.NOP && opcode != Opcodes.GOTO) {
      turn.stack.push(compute(instruction, turn));
    }
    return true;
  }

  private static Symbol constant(AbstractInsnNode instruction) throws NotASearch {
    if (instruction instanceof LdcInsnNode load
        && !(load.cst instanceof Number || load.cst instanceof String)) {
      throw new NotASearch("it uses a constant that is no number and no string");
    }
    Object operand =
        instruction instanceof IntInsnNode small
            ? " " + small.operand
            : instruction instanceof LdcInsnNode large ? " " + large.cst : "";
    return Symbol.invariant("constant " + instruction.getOpcode() + operand, List.of(instruction));
  }

  private Symbol compute(AbstractInsnNode instruction, Turn turn) throws NotASearch {
    int opcode = instruction.getOpcode();
    boolean compares = opcode >= Opcodes.LCMP && opcode <= Opcodes.DCMPG;
    if (compares || opcode == Opcodes.ISUB || opcode == Opcodes.LSUB || opcode == Opcodes.IADD) {
      Symbol second = turn.pop();
      Symbol first = turn.pop();
      if (compares) {
        return first.is(Kind.ORDER) && Objects.equals(second.constant(), 0)
            ? Symbol.order(first.depth, first.reversed, Size.UNIT)
            : facts.compare(first, second, Link.NUMERIC_ORDER, Size.UNIT);
      }
      if (first.is(Kind.INVARIANT) && second.is(Kind.INVARIANT)) {
        return combine(first, second, instruction);
      }
      if (opcode != Opcodes.IADD) {
        facts.limitDifference(opcode == Opcodes.ISUB ? Integer.MAX_VALUE : Long.MAX_VALUE);
        return facts.compare(first, second, Link.NUMERIC_ORDER, Size.DIFFERENCE);
      }
    } else if (opcode == Opcodes.FSUB || opcode == Opcodes.DSUB) {
      Symbol second = turn.pop(); // Such a difference keeps its sign even where it overflows.
      return facts.compare(turn.pop(), second, Link.NUMERIC_ORDER, Size.ANY);
    } else if (opcode == Opcodes.IAND || opcode == Opcodes.IOR) {
      Integer second = turn.pop().constant();
      Integer first = turn.pop().constant();
      if (first != null && second != null && (first | second) >>> 1 == 0) {
        return Symbol.truth((opcode == Opcodes.IAND ? first & second : first | second) == 1);
      }
    } else if (opcode == Opcodes.L2I && turn.top().size == Size.DIFFERENCE) {
      facts.limitDifference(Integer.MAX_VALUE);
      return turn.pop();
    } else if (opcode == Opcodes.INEG && turn.top().size != Size.ANY) {
      Symbol order = turn.pop(); // Any other may be the one number that negation leaves negative.
      return Symbol.order(order.depth, !order.reversed, order.size);
    }
    throw new NotASearch(describe(instruction));
  }

  /** Returns a sum or a difference of invariants, such as a level counted from 1. */
  private static Symbol combine(Symbol first, Symbol second, AbstractInsnNode operator) {
    List<AbstractInsnNode> code = new ArrayList<>();
    if (!first.code.isEmpty() && !second.code.isEmpty()) {
      code.addAll(first.code);
      code.addAll(second.code);
      code.add(operator);
    }
    return Symbol.invariant(
        "(" + first.text + " " + operator.getOpcode() + " " + second.text + ")", code);
  }

  private static String describe(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
      return LoopFacts.OTHER_ARRAY;
    }
    if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      return "it writes to an array";
    }
    return switch (opcode) {
      case Opcodes.PUTFIELD, Opcodes.PUTSTATIC ->
          "it writes the field " + ((FieldInsnNode) instruction).name;
      case Opcodes.IINC -> "it counts";
      case Opcodes.NEW, Opcodes.NEWARRAY, Opcodes.ANEWARRAY, Opcodes.INVOKEDYNAMIC ->
          "it makes an object";
      case Opcodes.ARRAYLENGTH -> "it looks at the length of an array";
      case Opcodes.MONITORENTER, Opcodes.MONITOREXIT -> "it takes a monitor";
      default -> "it computes more than the order of a key";
    };
  }

  private void access(VarInsnNode variable, Turn turn) throws NotASearch {
    boolean stores = variable.getOpcode() >= Opcodes.ISTORE;
    if (!turn.calls.isEmpty()) {
      Map<Integer, Symbol> locals = turn.calls.element().locals;
      if (stores) {
        locals.put(variable.var, turn.pop());
      } else {
        turn.stack.push(Objects.requireNonNull(locals.get(variable.var)));
      }
    } else if (stores) {
      Symbol value = turn.pop();
      if (value.is(Kind.INVARIANT) && value.constant() == null && !value.isNull()) {
        throw new NotASearch("it sets a variable to something other than a node or its key");
      }
      turn.assigned.put(variable.var, value);
    } else if (!variables.contains(variable.var)) {
      turn.stack.push(Symbol.invariant("variable " + variable.var, List.of(variable)));
    } else if (turn.assigned.containsKey(variable.var)) {
      turn.stack.push(turn.assigned.get(variable.var));
    } else if (variable.getOpcode() == Opcodes.ALOAD
        && (facts.cursor < 0 || facts.cursor == variable.var)) {
      facts.cursor = variable.var;
      turn.stack.push(Symbol.of(Kind.NODE, 0));
    } else if (variable.getOpcode() == Opcodes.ILOAD && isTestedAtOnce(variable)) {
      facts.flags.add(variable.var);
      turn.stack.push(Symbol.flag(variable.var));
    } else {
      throw new NotASearch(
          variable.getOpcode() == Opcodes.ALOAD
              ? "it moves more than one cursor"
              : "it carries a number from turn to turn");
    }
  }

  private static boolean isTestedAtOnce(VarInsnNode load) {
    int next = load.getNext().getOpcode();
    return next == Opcodes.IFEQ || next == Opcodes.IFNE;
  }

  private boolean call(MethodInsnNode call, Turn turn) throws NotASearch {
    if (Comparisons.isUnboxing(call) || Values.isNullCheck(call)) {
      turn.top();
    } else if (Comparisons.isBoxing(call) && turn.top().is(Kind.INVARIANT)) {
      turn.stack.push(Symbol.invariant("boxed " + turn.pop().text, List.of()));
    } else if (Comparisons.isSign(call) && turn.top().is(Kind.ORDER)) {
      Symbol order = turn.pop();
      turn.stack.push(Symbol.order(order.depth, order.reversed, Size.UNIT));
    } else if (Comparisons.isOfObjects(call, "compare")) {
      facts.useComparator(turn.pop());
      turn.stack.push(compare(call, turn));
    } else if ((Comparisons.isOnOperand(call) || Comparisons.isOnTwoArguments(call, classAt(turn)))
        && !takesNode(turn)) {
      turn.stack.push(compare(call, turn));
    } else {
      return false;
    }
    return true;
  }

  private static boolean takesObjects(MethodInsnNode call) {
    return Signatures.erase(call.desc, false)
        .startsWith("(" + Signatures.OBJECT + Signatures.OBJECT);
  }

  /** A node's own {@code compareTo} is a helper like any other. */
  private static boolean takesNode(Turn turn) throws NotASearch {
    Symbol second = turn.pop();
    Symbol first = turn.top();
    turn.stack.push(second);
    return first.is(Kind.NODE) || second.is(Kind.NODE);
  }

  private Symbol compare(MethodInsnNode call, Turn turn) throws NotASearch {
    Symbol second = turn.pop();
    Symbol first = turn.pop();
    if (Comparisons.isNumeric(call)) {
      Size size = Comparisons.givesUnit(call) ? Size.UNIT : Size.ANY;
      return facts.compare(first, second, Link.NUMERIC_ORDER, size);
    }
    String how = call.name + call.desc;
    boolean ofObjects = Comparisons.isOfObjects(call, "compare");
    if (call.getOpcode() == Opcodes.INVOKESTATIC && !ofObjects) {
      how = call.owner + "." + how;
    } else if (!Comparisons.isOnOperand(call)) {
      if (!ofObjects) {
        facts.useComparator(turn.pop());
      }
      how =
          "comparator."
              + (ofObjects ? "compare(" + Signatures.OBJECT + Signatures.OBJECT + ")I" : how);
      Symbol key = first.is(Kind.KEY) ? first : second;
      if (key.text.isEmpty() && takesObjects(call)) {
        facts.comparatorCalls.add(call);
        turn.inlineCalls();
      }
    }
    return facts.compare(first, second, how, Size.ANY);
  }
}
