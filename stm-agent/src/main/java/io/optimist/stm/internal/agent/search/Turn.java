package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.bytecode.Flow;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;

/** One path through one turn of a loop, as far as it has been followed. */
final class Turn {
  /** The ways that the key may compare with the probe, as bits. */
  static final int LESS = 1;

  static final int EQUAL = 2;
  static final int GREATER = 4;
  static final int ANY = LESS | EQUAL | GREATER;

  final Deque<Symbol> stack = new ArrayDeque<>();

  /** The loop's own local variables that this path has assigned. */
  final Map<Integer, Symbol> assigned = new HashMap<>();

  /** The helpers that the path is in, the innermost first. */
  final Deque<Activation> calls = new ArrayDeque<>();

  final Set<AbstractInsnNode> visited = new HashSet<>();

  /** What the branches taken so far leave possible. */
  int outcomes = ANY;

  /** The answers that the path has taken to questions which every turn would answer alike. */
  final Map<String, Boolean> assumed = new HashMap<>();

  /** Those that it has taken to questions about a node's type. */
  final Map<String, Boolean> types = new HashMap<>();

  /**
   * Whether the path has changed a flag or cleared the cursor, and gone round again only to leave.
   */
  boolean isLeaving;

  int linkReads;

  /**
   * Whether the path was taken because a node or a key was null or a given object, or a node too
   * low.
   */
  boolean matchedIdentity;

  /** The edge by which the path leaves the loop; null if it goes round again. */
  Flow.@Nullable Edge exit;

  /** A call of a helper that has not returned yet. */
  static final class Activation {
    final Helper helper;
    final Map<Integer, Symbol> locals;

    /** How many of the caller's values lie on the stack. */
    final int stackBase;

    Activation(Helper helper, Map<Integer, Symbol> locals, int stackBase) {
      this.helper = helper;
      this.locals = new HashMap<>(locals);
      this.stackBase = stackBase;
    }
  }

  Turn copy() {
    Turn copy = new Turn();
    copy.stack.addAll(stack);
    copy.assigned.putAll(assigned);
    for (Activation call : calls) {
      copy.calls.add(new Activation(call.helper, call.locals, call.stackBase));
    }
    copy.visited.addAll(visited);
    copy.assumed.putAll(assumed);
    copy.types.putAll(types);
    copy.isLeaving = isLeaving;
    copy.outcomes = outcomes;
    copy.linkReads = linkReads;
    copy.matchedIdentity = matchedIdentity;
    return copy;
  }

  Symbol pop() throws NotASearch {
    Symbol top = top();
    stack.pop();
    return top;
  }

  Symbol top() throws NotASearch {
    if (stack.isEmpty()) {
      throw new NotASearch("it carries a value on the operand stack");
    }
    return stack.element();
  }

  /**
   * Has the helpers that the path is in copied into the loop, to reach an instruction of theirs.
   */
  void inlineCalls() {
    for (Activation call : calls) {
      call.helper.isInlined = true;
    }
  }

  /** Returns the outcomes seen from the other operand's side. */
  static int mirror(int outcomes) {
    return (outcomes & EQUAL) | (outcomes & LESS) << 2 | (outcomes & GREATER) >> 2;
  }
}
