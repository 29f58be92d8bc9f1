package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.catalogue.Catalogue;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.LabelNode;

/** Has a method of a value class call its original whenever the arguments are immutable too. */
final class ValueShortcut {
  private static final String IMMUTABLES = "io/optimist/stm/internal/agent/model/Immutables";

  private ValueShortcut() {}

  /** The tests go in the prologue, which is not rewritten. */
  static void apply(Draft draft) {
    List<Integer> slots = Catalogue.slotsThatDecideHarm(draft.method);
    if (slots.isEmpty()) {
      return;
    }
    int immutable = draft.newLocal(1);
    draft.prologue.push(1);
    for (int slot : slots) {
      draft.pushContext(draft.prologue.load(slot));
      draft
          .prologue
          .call(
              IMMUTABLES,
              "includes",
              draft.descriptorOfTwin("", "(" + Signatures.OBJECT + ")Z", false))
          .op(Opcodes.IAND);
    }
    draft.prologue.local(Opcodes.ISTORE, immutable);
    LabelNode tracked = new LabelNode();
    Code shortCut = OwnCall.andReturn(draft.method, Site.Kind.HARMLESS_SELF).add(tracked);
    draft.code.instructions.insert(shortCut.instructions());
    draft.code.instructions.insert(
        new Code().local(Opcodes.ILOAD, immutable).jump(Opcodes.IFEQ, tracked).instructions());
    draft.code.maxStack += Signatures.slotsWithReceiver(draft.method.descriptor());
  }
}
