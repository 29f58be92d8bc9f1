package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.search.Symbol.Kind;
import io.optimist.stm.internal.jdk.Memory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;

/** What all paths through a loop must agree on: one link, one key, one probe and one order. */
final class LoopFacts {
  /** The value of {@link #largestDifference} in a loop that subtracts nothing. */
  static final long NO_SUBTRACTION = 0;

  static final String OTHER_ARRAY = "it reads an array other than a node's links at one level";

  final List<Turn> turns = new ArrayList<>();
  final Map<AbstractInsnNode, NodeRead> reads = new HashMap<>();

  /** The reads of fields of anything but a node. */
  final Set<AbstractInsnNode> otherReads = new HashSet<>();

  final Map<AbstractInsnNode, Helper> helpers = new HashMap<>();

  /** The calls that compare two objects by a third. */
  final Set<AbstractInsnNode> comparatorCalls = new HashSet<>();

  /** The boolean variables that a turn tests before it sets them. */
  final Set<Integer> flags = new HashSet<>();

  /** The one other variable whose value passes from turn to turn. */
  int cursor = -1;

  @Nullable NodeRead link;
  @Nullable NodeRead key;
  @Nullable Symbol level;
  @Nullable Symbol probe;
  @Nullable String order;
  private @Nullable String comparator;
  int testedDepth = -1;

  /** How far ahead of the cursor keys are read. */
  final Set<Integer> keyDepths = new HashSet<>();

  /** How far apart a key and the probe may be before their difference overflows. */
  long largestDifference = NO_SUBTRACTION;

  Symbol read(AbstractInsnNode instruction, NodeRead read, Symbol node, Turn turn)
      throws NotASearch {
    NodeRead earlier = read.role == NodeRead.Role.KEY ? key : link;
    if (earlier != null && earlier.field != read.field) {
      throw new NotASearch("it reads both " + earlier.field + " and " + read.field);
    }
    reads.put(instruction, read);
    if (read.mayBeOverridden || !read.field.isFinal() || read.field.kind() == Memory.REFERENCE) {
      turn.inlineCalls();
    }
    if (read.role == NodeRead.Role.KEY) {
      key = read;
      keyDepths.add(node.depth);
      return Symbol.of(Kind.KEY, node.depth);
    }
    link = read;
    return read.role == NodeRead.Role.LINK
        ? advance(node, turn)
        : Symbol.of(Kind.LINKS, node.depth);
  }

  Symbol element(AbstractInsnNode instruction, Symbol array, Symbol index, Turn turn)
      throws NotASearch {
    if (link == null || !array.is(Kind.LINKS)) {
      throw new NotASearch(OTHER_ARRAY);
    }
    useLevel(index);
    reads.put(instruction, link.asElement());
    turn.inlineCalls();
    return advance(array, turn);
  }

  void useLevel(Symbol index) throws NotASearch {
    if (index.code.isEmpty() || (level != null && !level.text.equals(index.text))) {
      throw new NotASearch(OTHER_ARRAY);
    }
    level = index;
  }

  /** Between loops, comparators are told apart as they run. */
  void useComparator(Symbol used) throws NotASearch {
    if (!used.is(Kind.INVARIANT) || (comparator != null && !comparator.equals(used.text))) {
      throw new NotASearch("it compares by more than one comparator");
    }
    comparator = used.text;
  }

  /** Returns the result of comparing two values by the named order. */
  Symbol compare(Symbol first, Symbol second, String how, Symbol.Size size) throws NotASearch {
    boolean reversed = second.is(Kind.KEY);
    Symbol keySide = reversed ? second : first;
    Symbol probeSide = reversed ? first : second;
    if (!keySide.is(Kind.KEY) || !probeSide.is(Kind.INVARIANT)) {
      throw new NotASearch("it compares something other than a node's key with a fixed value");
    }
    String named = keySide.text + how;
    if (probe != null
        && !(probe.text.equals(probeSide.text)
            && named.equals(order)
            && testedDepth == keySide.depth)) {
      throw new NotASearch("it makes two different comparisons");
    }
    probe = probeSide;
    order = named;
    testedDepth = keySide.depth;
    return Symbol.order(keySide.depth, reversed, size);
  }

  void limitDifference(long largest) {
    largestDifference =
        largestDifference == NO_SUBTRACTION ? largest : Math.min(largestDifference, largest);
  }

  private static Symbol advance(Symbol from, Turn turn) throws NotASearch {
    if (from.depth > 0) {
      throw new NotASearch("it looks more than one node ahead");
    }
    turn.linkReads++;
    return Symbol.of(Kind.NODE, 1);
  }
}
