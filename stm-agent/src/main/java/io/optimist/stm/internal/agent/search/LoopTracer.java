package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.search.Symbol.Kind;
import io.optimist.stm.internal.runtime.search.Link;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Follows every path through one turn of a loop, and through the helpers that it calls. */
final class LoopTracer {
  private static final int MOST_PATHS = 64;
  private static final int DEEPEST_CALL = 4;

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

  private final LoopFacts facts = new LoopFacts();
  private final Flow flow;
  private final Set<AbstractInsnNode> body;
  private final AbstractInsnNode header;
  private final Evaluator evaluator;

  LoopTracer(
      Flow flow,
      Set<AbstractInsnNode> body,
      AbstractInsnNode header,
      Class<?> host,
      boolean hasReceiver) {
    this.flow = flow;
    this.body = body;
    this.header = header;
    evaluator = new Evaluator(facts, body, host, hasReceiver);
  }

  LoopFacts trace() throws NotASearch {
    follow(header, new Turn());
    return facts;
  }

  private void follow(AbstractInsnNode start, Turn turn) throws NotASearch {
    for (AbstractInsnNode at = start; at != null; ) {
      try {
        at = step(at, turn);
      } catch (NotASearch refusal) {
        if (refusal.culprit == null) {
          boolean inHelper = !turn.calls.isEmpty();
          refusal.culprit = inHelper ? turn.calls.getLast().helper.call : at;
          refusal.helper = inHelper ? turn.calls.getFirst().helper.method : null;
        }
        throw refusal;
      }
    }
  }

  /**
   * Returns the path's next instruction, or null if it has ended or has been followed to its ends.
   */
  private @Nullable AbstractInsnNode step(AbstractInsnNode instruction, Turn turn)
      throws NotASearch {
    if (!turn.visited.add(instruction)) {
      throw new NotASearch("it holds another loop");
    }
    if (facts.turns.size() > MOST_PATHS) {
      throw new NotASearch("it has too many branches");
    }
    if (!turn.calls.isEmpty()) {
      turn.calls.element().helper.reached.add(instruction);
    }
    if (instruction instanceof JumpInsnNode && instruction.getOpcode() != Opcodes.GOTO) {
      branch(instruction, turn);
      return null;
    }
    if (Flow.isReturn(instruction)) {
      return take(leaving(leave(instruction, turn), turn).get(0), turn);
    }
    return evaluator.run(instruction, turn)
        ? take(leaving(instruction, turn).get(0), turn)
        : enter((MethodInsnNode) instruction, turn);
  }

  private List<Flow.Edge> leaving(AbstractInsnNode instruction, Turn turn) {
    return (turn.calls.isEmpty() ? flow : turn.calls.element().helper.flow).leaving(instruction);
  }

  private @Nullable AbstractInsnNode take(Flow.Edge edge, Turn turn) {
    if (!turn.calls.isEmpty() || (edge.to != header && body.contains(edge.to))) {
      return edge.to;
    }
    turn.exit = edge.to == header ? null : edge;
    facts.turns.add(turn);
    return null;
  }

  private AbstractInsnNode enter(MethodInsnNode call, Turn turn) throws NotASearch {
    if (turn.calls.size() == DEEPEST_CALL) {
      throw new NotASearch("its calls go too deep");
    }
    Helper helper = facts.helpers.get(call);
    if (helper == null) {
      helper = Helper.of(call, evaluator.classAt(turn));
      facts.helpers.put(call, helper);
    }
    if (helper.mayBeOverridden) {
      turn.inlineCalls(); // The call needs a guard.
    }
    Type[] parameters =
        Type.getArgumentTypes(Signatures.erase(call.desc, !helper.method.isStatic()));
    int slot = 0;
    for (Type parameter : parameters) {
      slot += parameter.getSize();
    }
    Map<Integer, Symbol> locals = new HashMap<>();
    for (int i = parameters.length - 1; i >= 0; i--) {
      slot -= parameters[i].getSize();
      locals.put(slot, turn.pop());
    }
    turn.calls.push(new Turn.Activation(helper, locals, turn.stack.size()));
    return helper.code.instructions.getFirst();
  }

  /** Returns the call that the path comes back to. */
  private static AbstractInsnNode leave(AbstractInsnNode exit, Turn turn) throws NotASearch {
    int results = exit.getOpcode() == Opcodes.RETURN ? 0 : 1;
    if (turn.stack.size() != turn.calls.element().stackBase + results) {
      throw new NotASearch("it returns with values left on the operand stack");
    }
    return turn.calls.pop().helper.call;
  }

  private void branch(AbstractInsnNode jump, Turn turn) throws NotASearch {
    int opcode = jump.getOpcode();
    Symbol top = turn.pop();
    if (opcode > Opcodes.IF_ICMPLE) {
      requireIdentityTest(top, opcode <= Opcodes.IF_ACMPNE ? turn.pop() : null);
      boolean jumpsIfSame = opcode == Opcodes.IFNULL || opcode == Opcodes.IF_ACMPEQ;
      for (Flow.Edge edge : leaving(jump, turn)) {
        Turn next = turn.copy();
        next.matchedIdentity |= edge.isJump == jumpsIfSame;
        followEdge(edge, next);
      }
      return;
    }
    int condition = TAKEN_WHEN[(opcode - Opcodes.IFEQ) % TAKEN_WHEN.length];
    Symbol tested = opcode <= Opcodes.IFLE ? top : turn.pop();
    Integer bound = opcode <= Opcodes.IFLE ? Integer.valueOf(0) : top.constant();
    Integer known = tested.constant();
    if (known != null && bound != null) {
      for (Flow.Edge edge : leaving(jump, turn)) {
        if (edge.isJump == holds(condition, known, bound)) {
          followEdge(edge, turn.copy());
        }
      }
      return;
    }
    if (tested.is(Kind.KEY) && opcode <= Opcodes.IFLE) {
      top = Symbol.invariant("constant " + Opcodes.ICONST_0, List.of());
    } else if (opcode <= Opcodes.IFLE && !tested.is(Kind.ORDER)) {
      throw new NotASearch("it tests something other than the order of a key");
    }
    if (!tested.is(Kind.ORDER) || bound == null) {
      tested = facts.compare(tested, top, Link.NUMERIC_ORDER, Symbol.Size.UNIT);
      bound = 0;
    }
    int taken = signsThatMeet(condition, tested, bound);
    for (Flow.Edge edge : leaving(jump, turn)) {
      Turn next = turn.copy();
      int signs = edge.isJump ? taken : Turn.ANY & ~taken;
      next.outcomes &= tested.reversed ? Turn.mirror(signs) : signs;
      followEdge(edge, next);
    }
  }

  private void followEdge(Flow.Edge edge, Turn turn) throws NotASearch {
    AbstractInsnNode next = take(edge, turn);
    if (next != null) {
      follow(next, turn);
    }
  }

  /** Returns the signs of an order for which it stands to {@code bound} as the condition says. */
  private static int signsThatMeet(int condition, Symbol order, int bound) throws NotASearch {
    int signs = holds(condition, 0, bound) ? Turn.EQUAL : 0;
    for (int sign = -1; sign <= 1; sign += 2) {
      boolean meets = holds(condition, sign, bound);
      // The bound and its neighbours are where the answer could change.
      for (int size = 2; order.size != Symbol.Size.UNIT && size <= Math.abs(bound) + 1; size++) {
        if (holds(condition, sign * size, bound) != meets) {
          throw new NotASearch("it relies on more than the sign of a comparison");
        }
      }
      signs |= !meets ? 0 : sign < 0 ? Turn.LESS : Turn.GREATER;
    }
    return signs;
  }

  private static boolean holds(int condition, int value, int bound) {
    return (condition & (value < bound ? Turn.LESS : value > bound ? Turn.GREATER : Turn.EQUAL))
        != 0;
  }

  private static void requireIdentityTest(Symbol one, @Nullable Symbol other) throws NotASearch {
    boolean fine =
        other == null
            ? one.is(Kind.NODE) || (one.is(Kind.KEY) && one.text.isEmpty())
            : (one.is(Kind.NODE) && other.is(Kind.INVARIANT))
                || (other.is(Kind.NODE) && one.is(Kind.INVARIANT));
    if (!fine) {
      throw new NotASearch("it tests something other than a node or the order of a key");
    }
  }
}
