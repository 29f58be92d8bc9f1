package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** A loop that has been recognised as a search, with all that rewriting it takes. */
public final class SearchLoop {
  public final Set<AbstractInsnNode> body = new HashSet<>();
  public final List<Flow.Edge> entries = new ArrayList<>();
  public final List<Flow.Edge> exits = new ArrayList<>();

  public final Map<AbstractInsnNode, NodeRead> reads = new HashMap<>();

  /** By their calls, some of which lie in other helpers. So may some of the reads. */
  public final Map<AbstractInsnNode, Helper> helpers = new HashMap<>();

  /** Whether keys are compared by their own {@code compareTo}. */
  public boolean inNaturalOrder;

  /** The calls that compare keys by a comparator, which is their receiver or last argument. */
  public final Set<AbstractInsnNode> comparatorCalls = new HashSet<>();

  /** If keys are compared by subtraction: how far apart they may be without overflow. Else 0. */
  public long largestDifference;

  /** In each of these cases: what loads the probe, if a variable holds it. */
  public @Nullable VarInsnNode probe;

  /** The exits that are taken only when such a probe does not come after the key. */
  public final Set<Flow.Edge> exitsAtKey = new HashSet<>();

  /**
   * A read of the link, just before the loop, that gives the first node. The search starts there.
   */
  public @Nullable AbstractInsnNode firstRead;

  /** The instructions that push the index into a node's array of links, if it has one. */
  public List<AbstractInsnNode> level = List.of();

  /** The link, or the array of links. */
  public @Nullable FieldInfo followed;

  /** The variable that holds the node that a turn starts at. */
  public int cursor;

  /** The link's number in the runtime. */
  public int link;

  /** Whether the code after the loop may depend on the last two links read, not just the last. */
  public boolean keepsTwo;

  /** Set if each turn reads the key of a node and then, unless it leaves, that node's link. */
  public @Nullable NodeRead linkAfterKey;

  public boolean readsEachLinkOnce;
  public boolean keySharesLinksWord;

  /** Names the method and the line, for the report. */
  public final String place;

  SearchLoop(String place) {
    this.place = place;
  }

  /**
   * Adds what tells the link of the probe, which has to run ahead of the search's first read.
   *
   * @param base where the method's local variables start
   */
  public Code noteProbe(Code code, int base) {
    if (!inNaturalOrder && largestDifference == 0) {
      return code;
    }
    String type = Signatures.OBJECT;
    if (probe == null) {
      code.op(Opcodes.ACONST_NULL);
    } else {
      code.local(probe.getOpcode(), base + probe.var);
      if (probe.getOpcode() == Opcodes.ILOAD) {
        code.op(Opcodes.I2L);
      }
      type = probe.getOpcode() == Opcodes.ALOAD ? type : "J";
    }
    return inNaturalOrder
        ? code.push(link).call(Signatures.SEARCHES, "noteProbe", "(" + type + "I)V")
        : code.constant(largestDifference)
            .push(link)
            .call(Signatures.SEARCHES, "noteSubtractedProbe", "(" + type + "JI)V");
  }
}
