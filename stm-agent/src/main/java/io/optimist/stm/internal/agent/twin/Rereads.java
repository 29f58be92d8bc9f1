package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.runtime.word.Shape;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Finds the reads of a field whose version word the method has logged on every way there, by a read
 * through the same local variable. A word stays in the log until the attempt ends, even if an inner
 * method is undone, so such a read has only to check it, until the attempt has made a relaxed
 * search.
 */
final class Rereads {
  private static final int MOST_VARIABLES = Long.SIZE;

  private Rereads() {}

  static Set<AbstractInsnNode> in(Draft draft) {
    InsnList code = draft.code.instructions;
    long[] bits = new long[code.size()];
    long seen = 0;
    boolean repeats = false;
    for (int at = 0; at < bits.length; at++) {
      bits[at] = wordLoggedBy(code.get(at), draft);
      repeats |= (seen & bits[at]) != 0;
      seen |= bits[at];
    }
    Set<AbstractInsnNode> rereads = new HashSet<>();
    @Nullable Long[] logged = repeats ? loggedBefore(draft.code, bits) : new Long[0];
    for (int at = 0; at < logged.length; at++) {
      Long words = logged[at];
      if (words != null && (words & bits[at]) != 0) {
        rereads.add(code.get(at));
      }
    }
    return rereads;
  }

  /** A handler may be entered from anywhere, and so knows nothing. */
  private static @Nullable Long[] loggedBefore(MethodNode method, long[] bits) {
    InsnList code = method.instructions;
    @Nullable Long[] logged = new Long[bits.length];
    Deque<AbstractInsnNode> pending = new ArrayDeque<>(List.of(code.getFirst()));
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      pending.add(block.handler);
    }
    for (AbstractInsnNode start : pending) {
      logged[code.indexOf(start)] = 0L;
    }
    while (!pending.isEmpty()) {
      AbstractInsnNode at = pending.removeLast();
      long words = Objects.requireNonNull(logged[code.indexOf(at)]) | bits[code.indexOf(at)];
      if (at instanceof VarInsnNode store && store.getOpcode() == Opcodes.ASTORE) {
        words &= store.var < MOST_VARIABLES ? ~(1L << store.var) : -1L;
      }
      for (AbstractInsnNode next : Flow.successors(at)) {
        Long known = logged[code.indexOf(next)];
        if (known == null || (known & ~words) != 0) {
          logged[code.indexOf(next)] = known == null ? words : known & words;
          pending.add(next);
        }
      }
    }
    return logged;
  }

  private static long wordLoggedBy(AbstractInsnNode instruction, Draft draft) {
    if (instruction.getOpcode() != Opcodes.GETFIELD
        || !(instruction.getPrevious() instanceof VarInsnNode holder)
        || holder.getOpcode() != Opcodes.ALOAD
        || holder.var >= MOST_VARIABLES) {
      return 0;
    }
    FieldInfo field = FieldRewriter.resolve((FieldInsnNode) instruction, draft);
    if (field == null || field.isFinal() || field.isVolatile() || !Catalogue.isTracked(field)) {
      return 0;
    }
    // Logging a word of the table costs no more than asking whether it is logged.
    return Shape.scheme(field.shape()) == Shape.EMBEDDED ? 1L << holder.var : 0;
  }
}
