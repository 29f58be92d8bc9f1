package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.bytecode.Flow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;

/** A loop that has been recognised as a search, with all that rewriting it takes. */
public final class SearchLoop {
  public final Set<AbstractInsnNode> body = new HashSet<>();
  public final List<Flow.Edge> entries = new ArrayList<>();
  public final List<Flow.Edge> exits = new ArrayList<>();

  public final Map<AbstractInsnNode, NodeRead> reads = new HashMap<>();

  /** Whether keys are compared by their own {@code compareTo}. */
  public boolean inNaturalOrder;

  /** If so: the variable that holds the probe, or -1 if none does. */
  public int probe = -1;

  /** If one does: the exits that are taken only when the probe does not come after the key. */
  public final Set<Flow.Edge> exitsAtKey = new HashSet<>();

  /**
   * A read of the link, just before the loop, that gives the first node. The search starts there.
   */
  public @Nullable AbstractInsnNode firstRead;

  /** The instruction that pushes the index into a node's array of links, if it has one. */
  public @Nullable AbstractInsnNode level;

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

  SearchLoop() {}
}
