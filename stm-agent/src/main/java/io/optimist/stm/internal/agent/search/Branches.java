package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.search.Symbol.Kind;
import io.optimist.stm.internal.runtime.search.Link;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Splits a path at a test, and has each way remember what its answer implies. */
final class Branches {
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

  private static final Symbol ZERO = Symbol.truth(false);
  private static final String STRING_ORDER = Link.NATURAL_ORDER + "Ljava/lang/String;)I";

  private final LoopFacts facts;

  Branches(LoopFacts facts) {
    this.facts = facts;
  }

  static boolean splits(AbstractInsnNode instruction) {
    return instruction instanceof MethodInsnNode call
        ? Comparisons.isOfObjects(call, "isNull")
            || Comparisons.isOfObjects(call, "nonNull")
            || Comparisons.isEqualityOfStrings(call)
        : instruction.getOpcode() == Opcodes.INSTANCEOF
            || (instruction instanceof JumpInsnNode && instruction.getOpcode() != Opcodes.GOTO);
  }

  /**
   * Returns whether the value is a constant, and true just if the path has taken the flag to be.
   */
  static boolean agrees(Symbol value, Symbol flag, Turn turn) {
    Integer constant = value.constant();
    return constant != null
        && Objects.equals(turn.assumed.get(question(flag, Turn.EQUAL, ZERO)), constant == 0);
  }

  /** Returns the ways that are possible, by whether the jump is taken or the answer is true. */
  Map<Boolean, Turn> split(AbstractInsnNode test, Turn turn) throws NotASearch {
    int opcode = test.getOpcode();
    Symbol top = turn.pop();
    if (test instanceof MethodInsnNode call) {
      return Comparisons.isEqualityOfStrings(call)
          ? byOrder(
              facts.compare(turn.pop(), top, STRING_ORDER, Symbol.Size.ANY), Turn.EQUAL, 0, turn)
          : byIdentity(top, null, call.name.equals("isNull"), turn);
    }
    if (test instanceof TypeInsnNode type) {
      return byType(top, type.desc, turn);
    }
    if (opcode > Opcodes.IF_ICMPLE) {
      Symbol other = opcode <= Opcodes.IF_ACMPNE ? turn.pop() : null;
      return byIdentity(top, other, opcode == Opcodes.IFNULL || opcode == Opcodes.IF_ACMPEQ, turn);
    }
    int condition = TAKEN_WHEN[(opcode - Opcodes.IFEQ) % TAKEN_WHEN.length];
    return opcode <= Opcodes.IFLE
        ? byNumbers(top, condition, ZERO, turn)
        : byNumbers(turn.pop(), condition, top, turn);
  }

  /** Returns the ways through a switch, by the value that it is given. */
  static Map<Integer, Turn> bySign(Turn turn) throws NotASearch {
    Symbol order = turn.pop();
    Integer known = order.constant();
    if (known != null) {
      return Map.of(known, turn);
    }
    if (!order.is(Kind.ORDER) || order.size != Symbol.Size.UNIT) {
      throw new NotASearch("it switches on something other than the sign of a comparison");
    }
    Map<Integer, Turn> ways = new TreeMap<>();
    for (int sign = -1; sign <= 1; sign++) {
      ways.put(
          sign, Objects.requireNonNull(byOrder(order, Turn.EQUAL, sign, turn.copy()).get(true)));
    }
    return ways;
  }

  private Map<Boolean, Turn> byNumbers(Symbol first, int condition, Symbol second, Turn turn)
      throws NotASearch {
    Integer known = first.constant();
    Integer bound = second.constant();
    if (known != null && bound != null) {
      return Map.of(holds(condition, known, bound), turn);
    }
    if ((first.is(Kind.INVARIANT) || first.is(Kind.FLAG)) && second.is(Kind.INVARIANT)) {
      boolean ifEqual = (condition & Turn.EQUAL) != 0;
      return byAssumption(
          question(first, ifEqual ? condition : Turn.ANY & ~condition, second), ifEqual, turn);
    }
    if (first.is(Kind.HEIGHT)) {
      return byHeight(second, Turn.mirror(condition), first, turn);
    }
    if (second.is(Kind.HEIGHT)) {
      return byHeight(first, condition, second, turn);
    }
    return first.is(Kind.ORDER) && bound != null
        ? byOrder(first, condition, bound, turn)
        : byOrder(
            facts.compare(first, second, Link.NUMERIC_ORDER, Symbol.Size.UNIT), condition, 0, turn);
  }

  /** A commit makes sure that a node which it links in at a level reaches that high. */
  private Map<Boolean, Turn> byHeight(Symbol level, int condition, Symbol height, Turn turn)
      throws NotASearch {
    if (condition != Turn.LESS && condition != (Turn.GREATER | Turn.EQUAL)) {
      throw new NotASearch("it asks more of a node's height than whether it has the level");
    }
    facts.useLevel(level);
    boolean ifTooLow = condition != Turn.LESS;
    Map<Boolean, Turn> ways = byAssumption("too low " + height.depth, ifTooLow, turn);
    Turn tooLow = ways.get(ifTooLow);
    if (tooLow != null) {
      tooLow.matchedIdentity = true;
    }
    return ways;
  }

  /** A commit trusts the order of two nodes only if they are of one class. */
  private static Map<Boolean, Turn> byType(Symbol node, String type, Turn turn) throws NotASearch {
    if (!node.is(Kind.NODE)) {
      throw new NotASearch("it tests the type of something other than a node");
    }
    String question = node.depth + " " + type;
    Boolean answer = turn.types.get(question);
    if (answer != null) {
      return Map.of(answer, turn);
    }
    Turn yes = turn.copy();
    yes.types.put(question, true);
    turn.types.put(question, false);
    return both(true, yes, turn);
  }

  private static Map<Boolean, Turn> byIdentity(
      Symbol one, @Nullable Symbol other, boolean ifSame, Turn turn) throws NotASearch {
    if (other == null && one.isNull()) {
      return Map.of(ifSame, turn);
    }
    if (one.is(Kind.INVARIANT) && (other == null || other.is(Kind.INVARIANT))) {
      return byAssumption(question(one, Turn.EQUAL, other == null ? ZERO : other), ifSame, turn);
    }
    boolean fine =
        other == null
            ? one.is(Kind.NODE) || (one.is(Kind.KEY) && one.text.isEmpty())
            : (one.is(Kind.NODE) && other.is(Kind.INVARIANT))
                || (other.is(Kind.NODE) && one.is(Kind.INVARIANT));
    if (!fine) {
      throw new NotASearch("it tests something other than a node or the order of a key");
    }
    Turn same = turn.copy();
    same.matchedIdentity = true;
    return both(ifSame, same, turn);
  }

  private static Map<Boolean, Turn> byOrder(Symbol order, int condition, int bound, Turn turn)
      throws NotASearch {
    int signs = signsThatMeet(condition, order, bound);
    int outcomes = order.reversed ? Turn.mirror(signs) : signs;
    Turn met = turn.copy();
    met.outcomes &= outcomes;
    turn.outcomes &= ~outcomes;
    return both(true, met, turn);
  }

  private static Map<Boolean, Turn> byAssumption(String question, boolean ifYes, Turn turn) {
    Boolean answer = turn.assumed.get(question);
    if (answer != null) {
      return Map.of(answer == ifYes, turn);
    }
    Turn yes = turn.copy();
    yes.assumed.put(question, true);
    turn.assumed.put(question, false);
    return both(ifYes, yes, turn);
  }

  private static String question(Symbol first, int condition, Symbol second) {
    return first.text + " ?" + condition + " " + second.text;
  }

  /** They come in a fixed order, so that a refusal always names the same cause. */
  private static Map<Boolean, Turn> both(boolean answer, Turn its, Turn other) {
    return new TreeMap<>(Map.of(answer, its, !answer, other));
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
}
