package io.optimist.stm.internal.agent.unlogged;

import static io.optimist.stm.internal.agent.bytecode.Signatures.CLASS;
import static io.optimist.stm.internal.agent.bytecode.Signatures.OBJECT;
import static io.optimist.stm.internal.agent.bytecode.Signatures.UNLOGGED;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.UntwinnableException;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.search.NodeRead;
import io.optimist.stm.internal.agent.search.SearchLoop;
import io.optimist.stm.internal.runtime.search.SearchStrategy;
import java.util.Objects;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;

/**
 * Writes one search's reads of nodes into an unlogged attempt. Keys are not remembered, since a
 * change to one moves the link's epoch.
 *
 * <p>Nothing may delay the load of a link, which the next turn waits for. So it comes ahead of the
 * key's, and a node's word is checked a step late: after the next link has been loaded.
 *
 * <p>That check also shows that the next node was not yet unlinked when it was read, unless both
 * were. So where unlinking changes no word of the node's own, a search that reads each link once
 * can bear one unlink. Its window then keeps the node before too, which vouches for the last.
 */
final class UnloggedSearch {
  private static final String TWO = OBJECT + OBJECT;

  private final Code out;
  private final UnloggedReads reads;
  private final SearchLoop loop;
  private final FieldInfo link;

  // The local variables of the window.
  private final int newer;
  private final int older;

  // Those of a link that was loaded ahead, and of its node.
  private final int ahead;
  private final int aheadOf;

  UnloggedSearch(UnloggedMethod unlogged, UnloggedReads reads, SearchLoop loop)
      throws UntwinnableException {
    this.reads = reads;
    this.loop = loop;
    out = unlogged.body;
    link = linkOf(loop);
    boolean bearsUnlink = !SearchStrategy.CURRENT.relaxes() && loop.readsEachLinkOnce;
    newer = reads.checkedHolder(link);
    older = loop.keepsTwo || bearsUnlink ? reads.checkedHolder(link) : -1;
    ahead = unlogged.newHolder();
    aheadOf = unlogged.newHolder();
    unlogged.watchEpoch(loop.link, bearsUnlink ? 1 : 0);
  }

  /** node -> value */
  void read(AbstractInsnNode instruction) {
    NodeRead read = Objects.requireNonNull(loop.reads.get(instruction));
    if (read.mayBeOverridden) {
      out.op(Opcodes.DUP).constant(Type.getObjectType(read.owner));
      out.call(UNLOGGED, "requireClass", "(" + OBJECT + CLASS + ")V");
    }
    out.cast(read.owner);
    if (read.role == NodeRead.Role.LINK) {
      follow();
      return;
    }
    if (loop.linkAfterKey != null) {
      out.op(Opcodes.DUP).cast(loop.linkAfterKey.owner).op(Opcodes.DUP).store(aheadOf);
      out.constant(link.offset()).push(link.shape());
      out.call(UNLOGGED, "loadLink", "(" + OBJECT + "JI)" + OBJECT).store(ahead);
    }
    reads.read(read.field);
  }

  /** node -> next */
  private void follow() {
    out.op(Opcodes.DUP).constant(link.offset()).push(link.shape()).load(aheadOf).load(ahead);
    out.call(UNLOGGED, "reuseLink", "(" + OBJECT + "JI" + TWO + ")" + OBJECT); // node, next
    reads.check(out, newer, link);
    out.op(Opcodes.SWAP); // next, node
    if (loop.keepsTwo) {
      out.op(Opcodes.DUP).load(newer).load(older);
      out.call(Signatures.SEARCHES, "olderAfter", "(" + OBJECT + TWO + ")" + OBJECT).store(older);
    } else if (older >= 0) {
      out.load(newer).store(older);
    }
    out.store(newer);
  }

  private static FieldInfo linkOf(SearchLoop loop) throws UntwinnableException {
    for (NodeRead read : loop.reads.values()) {
      if (read.role == NodeRead.Role.LINK) {
        return read.field;
      }
    }
    throw new UntwinnableException("it searches a skip list");
  }
}
