package io.optimist.stm.internal.agent.twin;

import static io.optimist.stm.internal.agent.bytecode.Signatures.CLASS;
import static io.optimist.stm.internal.agent.bytecode.Signatures.OBJECT;
import static io.optimist.stm.internal.agent.bytecode.Signatures.SEARCHES;
import static io.optimist.stm.internal.agent.bytecode.Signatures.TRANSACTION;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.confinement.Confinement;
import io.optimist.stm.internal.agent.search.Helper;
import io.optimist.stm.internal.agent.search.NodeRead;
import io.optimist.stm.internal.agent.search.SearchLoop;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.search.Search;
import io.optimist.stm.internal.runtime.search.SearchStrategy;
import io.optimist.stm.internal.runtime.word.Shape;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Brackets one search loop, and makes its reads of nodes keep a window or a path instead of a log.
 */
final class SearchRewriter {
  private static final String STRING = "Ljava/lang/String;";
  private static final String READ_PARAMETERS = "(" + OBJECT + "JIIJ" + OBJECT + OBJECT;

  private final Draft draft;
  private final SearchLoop loop;

  /** Why the search may not pass removed nodes, or null if it may. */
  private final @Nullable String exposure;

  // The local variables that the loop gains.
  private final int limit;
  private final int newer;
  private final int older;
  private final int holder;
  private final int lastKey;

  private SearchRewriter(Draft draft, SearchLoop loop) {
    this.draft = draft;
    this.loop = loop;
    exposure = Confinement.admit(draft.host, Objects.requireNonNull(loop.followed), loop.link);
    limit = draft.newLocal(2);
    newer = draft.newLocal(1);
    older = draft.newLocal(1);
    holder = draft.newLocal(1);
    lastKey = draft.newLocal(1);
  }

  /**
   * Returns the original instructions that need no further rewriting.
   *
   * @param copied receives the instructions of helpers that do
   */
  static Set<AbstractInsnNode> rewriteAll(
      Draft draft, List<SearchLoop> loops, List<AbstractInsnNode> copied) {
    List<SearchRewriter> rewriters = new ArrayList<>();
    for (SearchLoop loop : loops) {
      SearchRewriter rewriter = new SearchRewriter(draft, loop);
      rewriter.insertBeginnings();
      rewriters.add(rewriter);
    }
    // One edge may leave a loop and enter the next. What is inserted on it last runs first.
    for (SearchRewriter rewriter : rewriters) {
      rewriter.insertEnds();
    }
    Set<AbstractInsnNode> done = new HashSet<>();
    for (SearchRewriter rewriter : rewriters) {
      rewriter.rewriteReads(done);
      rewriter.rewriteHelpers(copied);
      rewriter.noteComparators();
    }
    return done;
  }

  private void insertBeginnings() {
    if (loop.firstRead != null) {
      draft.insertBefore(loop.firstRead, begin());
    } else {
      for (Flow.Edge entry : loop.entries) {
        draft.insertOn(entry, begin());
      }
    }
  }

  private void insertEnds() {
    for (Flow.Edge exit : loop.exits) {
      draft.insertOn(exit, end(loop.exitsAtKey.contains(exit)));
    }
  }

  private void rewriteReads(Set<AbstractInsnNode> done) {
    for (Map.Entry<AbstractInsnNode, NodeRead> each : loop.reads.entrySet()) {
      if (each.getKey() != loop.firstRead && !loop.body.contains(each.getKey())) {
        continue; // It lies in a helper.
      }
      if (each.getValue().mayBeOverridden) {
        readUnlessOverridden(each.getKey(), each.getValue());
      } else {
        draft.replace(each.getKey(), read(new Code(), each.getValue()));
        done.add(each.getKey());
      }
    }
  }

  private void rewriteHelpers(List<AbstractInsnNode> copied) {
    SearchHelpers helpers = new SearchHelpers(draft, loop, this, copied);
    for (Helper helper : loop.helpers.values()) {
      if (loop.body.contains(helper.call)) {
        helpers.rewrite(helper);
      }
    }
  }

  /** The helpers have been copied by now, so each such call lies in the twin. */
  private void noteComparators() {
    for (AbstractInsnNode call : loop.comparatorCalls) {
      Code code = new Code();
      if (call.getOpcode() == Opcodes.INVOKESTATIC) {
        code.op(Opcodes.DUP); // Objects.compare takes it last.
      } else {
        // comparator, a, b -> a, b, comparator -> comparator, a, b, comparator
        code.op(Opcodes.DUP2_X1).op(Opcodes.POP2).op(Opcodes.DUP_X2);
      }
      code.load(draft.transaction);
      draft.insertBefore(
          call, code.call(SEARCHES, "noteComparator", "(" + OBJECT + TRANSACTION + ")V"));
    }
  }

  private Code begin() {
    Code code = loop.noteProbe(new Code(), 0);
    // A search that starts ahead of its loop has no node in its cursor yet.
    if (loop.firstRead == null) {
      code.load(loop.cursor);
    } else {
      code.op(Opcodes.ACONST_NULL);
    }
    for (AbstractInsnNode instruction : loop.level) {
      code.add(instruction.clone(Map.of()));
    }
    if (loop.level.isEmpty()) {
      code.push(0);
    }
    code.push(loop.link)
        .add(exposure == null ? new InsnNode(Opcodes.ACONST_NULL) : new LdcInsnNode(exposure));
    code.load(draft.transaction);
    code.call(SEARCHES, "begin", "(" + OBJECT + "II" + STRING + TRANSACTION + ")J");
    code.local(Opcodes.LSTORE, limit);
    for (int slot : new int[] {newer, older, lastKey}) {
      code.op(Opcodes.ACONST_NULL).store(slot);
    }
    return code;
  }

  private Code end(boolean atKey) {
    Code code = new Code().load(newer).load(older).load(draft.transaction);
    code.call(SEARCHES, "end", "(" + OBJECT + OBJECT + TRANSACTION + ")V");
    if (atKey) {
      code.load(Objects.requireNonNull(loop.probe).var)
          .load(lastKey)
          .push(loop.link)
          .load(draft.transaction);
      code.call(SEARCHES, "stoppedAt", "(" + OBJECT + OBJECT + "I" + TRANSACTION + ")V");
    }
    return code;
  }

  /** The getter's call stays, for nodes of a class that overrides it. */
  private void readUnlessOverridden(AbstractInsnNode call, NodeRead read) {
    LabelNode unknown = new LabelNode();
    LabelNode done = new LabelNode();
    Code code = hasKnownMethod(new Code().op(Opcodes.DUP), call);
    read(code.jump(Opcodes.IFEQ, unknown), read).jump(Opcodes.GOTO, done).add(unknown);
    draft.insertBefore(call, code);
    draft.insertAfter(call, new Code().add(done));
  }

  /** receiver -> whether the call would come to the method that was traced */
  Code hasKnownMethod(Code code, AbstractInsnNode instruction) {
    MethodInsnNode call = (MethodInsnNode) instruction;
    code.constant(Type.getObjectType(call.owner)).constant(call.name).constant(loop.place);
    code.push(loop.link).load(draft.transaction);
    return code.call(
        SEARCHES,
        "hasKnownMethod",
        "(" + OBJECT + CLASS + STRING + STRING + "I" + TRANSACTION + ")Z");
  }

  /** node -> value; for an element: links, level -> node */
  Code read(Code code, NodeRead read) {
    FieldInfo field = read.field;
    if (read.role == NodeRead.Role.ELEMENT) {
      // links, level -> links -> links, links, level -> links, offset
      code.op(Opcodes.SWAP).op(Opcodes.DUP).store(holder).op(Opcodes.SWAP);
      code.load(holder).op(Opcodes.SWAP).call(SEARCHES, "linkOffset", "(" + OBJECT + "I)J");
      return moveWindow(barrier(code, Shape.REFERENCE_ELEMENT, read));
    }
    code.cast(read.owner);
    if (read.role == NodeRead.Role.LINK) {
      code.op(Opcodes.DUP).store(holder).constant(field.offset());
      return moveWindow(barrier(code, field.shape(), read));
    }
    boolean onPath = !SearchStrategy.CURRENT.relaxes() && !field.isFinal();
    if (onPath) {
      code.op(Opcodes.DUP).store(holder);
    }
    code.constant(field.offset());
    if (onPath) {
      barrier(code, field.shape(), read).load(holder).store(older);
    } else if (!field.isFinal()) {
      barrier(code, field.shape(), read);
    } else {
      code.readRaw(field);
    }

    if (!loop.exitsAtKey.isEmpty() && read.role == NodeRead.Role.KEY) {
      code.op(Opcodes.DUP).store(lastKey);
    }
    return code.fromBits(field.kind());
  }

  /** holder, offset -> value or bits */
  private Code barrier(Code code, int shape, NodeRead read) {
    boolean follows = read.role == NodeRead.Role.LINK || read.role == NodeRead.Role.ELEMENT;
    int traits =
        (follows ? Search.FOLLOWS_LINK : 0)
            | (loop.keepsTwo ? Search.KEEPS_TWO : 0)
            | (follows || (loop.readsEachLinkOnce && loop.keySharesLinksWord)
                ? Search.MAY_DROP
                : 0);
    code.push(shape).push(traits).local(Opcodes.LLOAD, limit);
    code.load(newer).load(older);
    if (Shape.kind(shape) != Memory.REFERENCE) {
      return code.load(draft.transaction)
          .call(SEARCHES, "readBits", READ_PARAMETERS + TRANSACTION + ")J");
    }
    code.constant(
        read.role == NodeRead.Role.ELEMENT
            ? Type.getType(Object.class)
            : draft.typeOfValues(read.field));
    return code.load(draft.transaction)
        .call(SEARCHES, "readReference", READ_PARAMETERS + CLASS + TRANSACTION + ")" + OBJECT);
  }

  private Code moveWindow(Code code) {
    if (loop.keepsTwo && SearchStrategy.CURRENT.relaxes()) {
      code.load(holder).load(newer).load(older);
      code.call(SEARCHES, "olderAfter", "(" + OBJECT + OBJECT + OBJECT + ")" + OBJECT).store(older);
    }
    return code.load(holder).store(newer);
  }
}
