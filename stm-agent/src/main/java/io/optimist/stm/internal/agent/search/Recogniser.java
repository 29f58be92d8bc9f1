package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.search.Symbol.Kind;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.search.Link;
import io.optimist.stm.internal.runtime.search.Links;
import io.optimist.stm.internal.runtime.search.SearchStrategy;
import io.optimist.stm.internal.runtime.word.Shape;
import io.optimist.stm.internal.runtime.word.Words;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Decides whether one loop is a search.
 *
 * <p>It is if each turn moves one cursor on by one link, and does so exactly when a key lies on one
 * side of a fixed probe and no sentinel has been met. Then a node whose key comes no later than
 * that of a passed node would be passed too, which is what the runtime relies on.
 */
final class Recogniser {
  private final Flow flow;
  private final MethodNode code;
  private final Set<AbstractInsnNode> body;
  private final Class<?> host;
  private final SearchLoop loop;

  Recogniser(Flow flow, MethodNode code, Set<AbstractInsnNode> body, Class<?> host, String place) {
    loop = new SearchLoop(place);
    this.flow = flow;
    this.code = code;
    this.body = body;
    this.host = host;
  }

  SearchLoop recognise(boolean keepsPath) throws NotASearch {
    LoopFacts trace = new LoopTracer(flow, body, findEdges(), host).trace();
    NodeRead link = trace.link;
    NodeRead key = trace.key;
    int passing = passingOutcomes(trace);
    boolean descending = (passing & Turn.GREATER) != 0;
    if (link == null
        || key == null
        || trace.order == null
        || descending == ((passing & Turn.LESS) != 0)) {
      throw new NotASearch("it does not stop on an ordering comparison");
    }
    requireUsable(link, key);
    if (!Collections.disjoint(trace.otherReads, trace.reads.keySet())) {
      throw new NotASearch("it chooses between reading its cursor and another node");
    }
    loop.body.addAll(body);
    loop.reads.putAll(trace.reads);
    loop.level = trace.level == null ? List.of() : trace.level.code;
    loop.helpers.putAll(trace.helpers);
    for (Helper helper : trace.helpers.values()) {
      if (helper.isInlined) {
        helper.requireMovableTo(host, trace.reads.keySet());
      }
    }
    loop.followed = link.field;
    if (trace.order.equals(Link.NUMERIC_ORDER)
        && trace.largestDifference != LoopFacts.NO_SUBTRACTION) {
      loop.largestDifference = trace.largestDifference;
      loop.probe = Objects.requireNonNull(trace.probe).variable();
    }
    sizeWindow(trace);
    loop.keySharesLinksWord =
        link.role == NodeRead.Role.LINK && Shape.shareWord(link.field.shape(), key.field.shape());
    loop.cursor = trace.cursor;
    if (loop.readsEachLinkOnce && trace.testedDepth == 0 && link.role == NodeRead.Role.LINK) {
      loop.linkAfterKey = link;
    }
    if (!SearchStrategy.CURRENT.relaxes()) {
      requirePath(trace, link, key);
    } else if (key.field.kind() == Memory.REFERENCE && trace.order.startsWith(Link.NATURAL_ORDER)) {
      loop.inNaturalOrder = true;
      findProbe(trace, descending ? Turn.GREATER : Turn.LESS);
    } else if (key.field.kind() == Memory.REFERENCE && !trace.comparatorCalls.isEmpty()) {
      loop.comparatorCalls.addAll(trace.comparatorCalls);
      findProbe(trace, descending ? Turn.GREATER : Turn.LESS);
    } else if (key.field.kind() != Memory.REFERENCE && !trace.order.equals(Link.NUMERIC_ORDER)) {
      throw new NotASearch("it orders numbers by a method of its own");
    }
    if (!keepsPath && trace.testedDepth == 0 && link.role == NodeRead.Role.LINK) {
      findFirstRead(trace.cursor, link.field);
    }
    Class<?> arrayType =
        link.role == NodeRead.Role.LINKS
            ? Members.load(link.field.declaring().type(), link.field.descriptor())
            : null;
    loop.link =
        Links.register(
            new Link(
                describe(link),
                describe(key),
                descending,
                trace.order,
                arrayType,
                bareType(link, key)));
    if (loop.link < 0) {
      throw new NotASearch(link.field + " is also searched in another order");
    }
    return loop;
  }

  /** Notes how the loop is entered and left, and returns the one instruction it is entered at. */
  private AbstractInsnNode findEdges() throws NotASearch {
    Set<AbstractInsnNode> headers = new HashSet<>();
    for (AbstractInsnNode instruction : body) {
      for (Flow.Edge edge : flow.arriving(instruction)) {
        if (!body.contains(edge.from)) {
          loop.entries.add(edge);
          headers.add(instruction);
        }
      }
      for (Flow.Edge edge : flow.leaving(instruction)) {
        if (!body.contains(edge.to)) {
          loop.exits.add(edge);
        }
      }
    }
    for (TryCatchBlockNode block : code.tryCatchBlocks) {
      if (body.contains(block.handler)) {
        throw new NotASearch("it catches exceptions");
      }
    }
    for (Flow.Edge entry : loop.entries) {
      int opcode = entry.from.getOpcode();
      if (opcode == Opcodes.TABLESWITCH || opcode == Opcodes.LOOKUPSWITCH) {
        throw new NotASearch("it is the first statement of a switch case");
      }
    }
    if (headers.size() != 1) {
      throw new NotASearch("it can be entered in several places");
    }
    return headers.iterator().next();
  }

  /** Returns the outcomes of the comparison for which the loop goes on. */
  private static int passingOutcomes(LoopFacts trace) throws NotASearch {
    int passing = 0;
    Set<Set<Integer>> assignments = new HashSet<>();
    Set<Map<String, Boolean>> types = new HashSet<>();
    for (Turn turn : trace.turns) {
      // No outcome is left where the branches have tried them all.
      if (turn.exit == null && (turn.outcomes != 0 || !turn.assigned.isEmpty())) {
        Symbol cursor = turn.assigned.get(trace.cursor);
        if (cursor == null || !cursor.is(Kind.NODE) || cursor.depth != 1) {
          throw new NotASearch("it does not move on by one link in every turn");
        }
        if (turn.matchedIdentity) {
          throw new NotASearch("it passes a node for being a particular one");
        }
        passing |= turn.outcomes;
        types.add(turn.types);
        assignments.add(turn.assigned.keySet());
        if (turn.outcomes == Turn.EQUAL && !passesUnequalKeys(trace, turn)) {
          throw new NotASearch("it may pass only keys that are equal");
        }
      }
    }
    if (assignments.size() > 1) {
      throw new NotASearch("it sets a variable in some turns only, and so remembers an old node");
    }
    if (types.size() > 1) {
      throw new NotASearch("it treats nodes that it passes differently by their types");
    }
    return passing;
  }

  /** Returns whether some turn does so on no other conditions than those of {@code equal}. */
  private static boolean passesUnequalKeys(LoopFacts trace, Turn equal) {
    for (Turn turn : trace.turns) {
      if (turn.exit == null
          && (turn.outcomes & ~Turn.EQUAL) != 0
          && equal.assumed.entrySet().containsAll(turn.assumed.entrySet())) {
        return true;
      }
    }
    return false;
  }

  private static void requireUsable(NodeRead link, NodeRead key) throws NotASearch {
    for (FieldInfo field : List.of(link.field, key.field)) {
      if (!Catalogue.isTracked(field) || field.isVolatile() || Shape.field(field.shape()) == 0) {
        throw new NotASearch(field + " is untracked or volatile");
      }
    }
    if (link.role == NodeRead.Role.LINK && link.field.isFinal()) {
      throw new NotASearch(link.field + " is final, so there is nothing to relax");
    }
    if (!key.field.declaring().type().isAssignableFrom(link.target)) {
      throw new NotASearch("not every node has " + key.field);
    }
  }

  /**
   * A path needs one word per node, and a loop that runs no other code: that code would see the
   * snapshot move while the path's end is unknown.
   */
  private void requirePath(LoopFacts trace, NodeRead link, NodeRead key) throws NotASearch {
    if (link.role != NodeRead.Role.LINK
        || !trace.helpers.isEmpty()
        || Shape.scheme(link.field.shape()) != Shape.EMBEDDED
        || !Link.NUMERIC_ORDER.equals(trace.order)
        || !(key.field.isFinal() || (loop.keySharesLinksWord && trace.keyDepths.size() == 1))) {
      throw new NotASearch("its links do not list its reads");
    }
  }

  /**
   * The window must pin every node that the code after the loop can know of. The last link read
   * does that, unless the loop has read a link beyond such a node before it leaves.
   */
  private void sizeWindow(LoopFacts trace) {
    Set<Integer> trailing = new HashSet<>();
    int mostLinkReads = 0;
    for (Turn turn : trace.turns) {
      mostLinkReads = Math.max(mostLinkReads, turn.linkReads);
      for (Map.Entry<Integer, Symbol> variable : turn.assigned.entrySet()) {
        if (turn.exit == null && variable.getValue().depth == 0) {
          trailing.add(variable.getKey());
        }
      }
    }
    for (Turn turn : trace.turns) {
      loop.keepsTwo |=
          turn.exit != null
              && turn.linkReads > 0
              && (trace.testedDepth == 0 || !turn.assigned.keySet().containsAll(trailing));
    }
    loop.readsEachLinkOnce = !loop.keepsTwo && mostLinkReads == 1;
  }

  private void findProbe(LoopFacts trace, int keyBeforeProbe) {
    VarInsnNode probe = trace.probe == null ? null : trace.probe.variable();
    if (probe == null || probe.getOpcode() != Opcodes.ALOAD) {
      return;
    }
    loop.probe = probe;
    if (trace.keyDepths.size() > 1) {
      return; // The key that was read last need not be the one that stopped the search.
    }
    loop.exitsAtKey.addAll(loop.exits);
    for (Turn turn : trace.turns) {
      if ((turn.outcomes & keyBeforeProbe) != 0) {
        loop.exitsAtKey.remove(turn.exit);
      }
    }
  }

  /** Looks for {@code cursor = something.link} before the loop, with only plain copies between. */
  private void findFirstRead(int cursor, FieldInfo link) {
    AbstractInsnNode at = loop.entries.size() == 1 ? loop.entries.get(0).from : null;
    while (at != null && !(at instanceof VarInsnNode variable && variable.var == cursor)) {
      int opcode = at.getOpcode();
      boolean plain =
          at instanceof VarInsnNode variable
              ? opcode < Opcodes.ISTORE || loop.probe == null || variable.var != loop.probe.var
              : opcode < Opcodes.LDC || opcode == Opcodes.GOTO;
      at = plain ? onlyPredecessor(at) : null;
    }
    AbstractInsnNode source =
        at != null && at.getOpcode() == Opcodes.ASTORE ? onlyPredecessor(at) : null;
    NodeRead read = source == null ? null : NodeRead.of(source, host);
    if (source != null && read != null && read.field == link) {
      loop.firstRead = source;
      loop.reads.put(source, read);
    }
  }

  private @Nullable AbstractInsnNode onlyPredecessor(AbstractInsnNode instruction) {
    List<Flow.Edge> arriving = flow.arriving(instruction);
    return arriving.size() == 1 ? arriving.get(0).from : null;
  }

  /** Returns the class of the nodes if nothing in them can change but their link and their key. */
  private static @Nullable Class<?> bareType(NodeRead link, NodeRead key) {
    List<FieldInfo> mutable = ClassInfo.of(link.target).mutableInstanceFields();
    mutable.removeAll(List.of(link.field, key.field));
    for (FieldInfo field : mutable) {
      if (!field.name().equals(Words.FIELD)) {
        return null;
      }
    }
    return link.target;
  }

  private static Link.Field describe(NodeRead read) {
    return new Link.Field(read.field.offset(), read.field.shape(), read.field.isFinal());
  }
}
