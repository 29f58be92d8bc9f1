package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;

/** Follows every path through one turn of a loop, and through the helpers that it calls. */
final class LoopTracer {
  private static final int MOST_PATHS = 64;
  private static final int DEEPEST_CALL = 4;

  private final LoopFacts facts = new LoopFacts();
  private final Branches branches = new Branches(facts);
  private final Flow flow;
  private final Set<AbstractInsnNode> body;
  private final AbstractInsnNode header;
  private final Evaluator evaluator;

  LoopTracer(Flow flow, Set<AbstractInsnNode> body, AbstractInsnNode header, Class<?> host) {
    this.flow = flow;
    this.body = body;
    this.header = header;
    evaluator = new Evaluator(facts, body, host);
  }

  LoopFacts trace() throws NotASearch {
    int flags;
    do { // Where a turn ends depends on which variables are flags.
      flags = facts.flags.size();
      facts.turns.clear();
      follow(header, new Turn());
    } while (flags != facts.flags.size());
    return facts;
  }

  private void follow(@Nullable AbstractInsnNode start, Turn turn) throws NotASearch {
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
      Helper helper = turn.calls.element().helper;
      if (!helper.returning.contains(instruction)) {
        return null; // A search that throws runs again with every read logged.
      }
      helper.reached.add(instruction);
    }
    if (Branches.splits(instruction)) {
      branch(instruction, turn);
      return null;
    }
    if (instruction instanceof TableSwitchInsnNode || instruction instanceof LookupSwitchInsnNode) {
      List<Flow.Edge> edges = leaving(instruction, turn);
      for (Map.Entry<Integer, Turn> way : Branches.bySign(turn).entrySet()) {
        follow(take(edges.get(caseOf(instruction, way.getKey())), way.getValue()), way.getValue());
      }
      return null;
    }
    if (Flow.isReturn(instruction)) {
      return take(leaving(leave(instruction, turn), turn).get(0), turn);
    }
    return evaluator.run(instruction, turn)
        ? take(leaving(instruction, turn).get(0), turn)
        : enter((MethodInsnNode) instruction, turn);
  }

  /** Counts as {@link Flow} lists a switch's edges, with the default last. */
  private static int caseOf(AbstractInsnNode instruction, int value) {
    if (instruction instanceof TableSwitchInsnNode table) {
      return value < table.min || value > table.max ? table.labels.size() : value - table.min;
    }
    List<Integer> keys = ((LookupSwitchInsnNode) instruction).keys;
    return keys.contains(value) ? keys.indexOf(value) : keys.size();
  }

  private List<Flow.Edge> leaving(AbstractInsnNode instruction, Turn turn) {
    return (turn.calls.isEmpty() ? flow : turn.calls.element().helper.flow).leaving(instruction);
  }

  private @Nullable AbstractInsnNode take(Flow.Edge edge, Turn turn) throws NotASearch {
    if (!turn.calls.isEmpty() || (edge.to != header && body.contains(edge.to))) {
      return edge.to;
    }
    if (edge.to == header && turn.isLeaving) {
      throw new NotASearch("it goes on after it has changed a flag or cleared its cursor");
    }
    if (edge.to == header && (changesFlag(turn) || clearsCursor(turn))) {
      turn.isLeaving = true;
      turn.visited.clear();
      return header;
    }
    turn.exit = edge.to == header ? null : edge;
    facts.turns.add(turn);
    return null;
  }

  /** A flag is as good as an invariant while the turns that go on leave it as they found it. */
  private boolean changesFlag(Turn turn) {
    for (int flag : facts.flags) {
      Symbol value = turn.assigned.get(flag);
      if (value != null && !Branches.agrees(value, Symbol.flag(flag), turn)) {
        return true;
      }
    }
    return false;
  }

  private boolean clearsCursor(Turn turn) {
    Symbol cursor = turn.assigned.get(facts.cursor);
    return cursor != null && cursor.isNull();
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
    int[] slots = Signatures.slotsOf(parameters);
    Map<Integer, Symbol> locals = new HashMap<>();
    for (int i = parameters.length - 1; i >= 0; i--) {
      locals.put(slots[i], turn.pop());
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

  /** A test that does not jump leaves its answer on the stack. */
  private void branch(AbstractInsnNode test, Turn turn) throws NotASearch {
    List<Flow.Edge> edges = leaving(test, turn); // One of the ways carries on with this turn.
    for (Map.Entry<Boolean, Turn> way : branches.split(test, turn).entrySet()) {
      boolean givesValue = !(test instanceof JumpInsnNode);
      if (givesValue) {
        way.getValue().stack.push(Symbol.truth(way.getKey()));
      }
      for (Flow.Edge edge : edges) {
        if (givesValue || edge.isJump == way.getKey()) {
          follow(take(edge, way.getValue()), way.getValue());
        }
      }
    }
  }
}
