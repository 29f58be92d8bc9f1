package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.jdk.Memory;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;

/** Brackets the part of a {@link LazyCache} method that fills the cache. */
final class CacheRewriter {
  private static final String CACHES = "io/optimist/stm/internal/barrier/Caches";

  private CacheRewriter() {}

  static void apply(Draft draft, LazyCache cache) {
    FieldInfo field = cache.field;
    int fill = draft.newLocal(1);
    draft.prologue.op(Opcodes.ACONST_NULL).store(fill);
    boolean reference = field.kind() == Memory.REFERENCE;
    for (AbstractInsnNode instruction : draft.code.instructions.toArray()) {
      if (Flow.isReturn(instruction)) {
        // result -> result, result or its bits, fill
        Code end =
            new Code()
                .op(Type.getType(field.descriptor()).getSize() == 2 ? Opcodes.DUP2 : Opcodes.DUP);
        end.toBits(field.kind()).load(fill);
        end.call(
            CACHES,
            "endFill",
            "(" + (reference ? Signatures.OBJECT : "J") + Signatures.OBJECT + ")V");
        draft.insertBefore(instruction, end);
      }
    }
    Code begin =
        field.isStatic() ? new Code().constant(Type.getType(draft.host)) : new Code().load(0);
    begin.constant(field.offset()).push(field.shape()).load(draft.transaction);
    begin.call(
        CACHES,
        "beginFill",
        "(" + Signatures.OBJECT + "JI" + Signatures.TRANSACTION + ")" + Signatures.OBJECT);
    draft.insertOn(cache.whenEmpty, begin.store(fill));
  }
}
