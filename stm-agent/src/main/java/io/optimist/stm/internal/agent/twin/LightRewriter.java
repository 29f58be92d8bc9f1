package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.LocalObjects;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.UntwinnableException;
import io.optimist.stm.internal.agent.bytecode.Values;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.jdk.Memory;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Turns a copy of a method's code into its light twin, which the fast engine runs. That differs
 * from the original in little: it saves what it overwrites, polls in long loops, and calls other
 * light twins.
 *
 * <p>It has no handlers. Whatever is thrown ends the attempt, and the tracked engine runs the
 * transaction again. So no exception of a light twin is ever seen, and an inner atomic method is an
 * ordinary one.
 */
public final class LightRewriter {
  private static final String CACHES = "io/optimist/stm/internal/barrier/Caches";

  private final Draft draft;
  private final ConstructorRewriter constructor;
  private final LightFieldRewriter fields;
  private final LightArrayRewriter arrays;
  private final CallRewriter calls;

  private LightRewriter(Draft draft) {
    this.draft = draft;
    constructor = new ConstructorRewriter(draft);
    fields = new LightFieldRewriter(draft);
    arrays = new LightArrayRewriter(draft);
    calls = new CallRewriter(draft, new WideCalls(draft));
  }

  /** Returns whether a method with code may have one. */
  public static boolean suits(MethodInfo method) {
    return !method.is(Opcodes.ACC_SYNCHRONIZED)
        && !method.member().isCallerSensitive()
        && !method.member().isIrrevocable()
        && !method.declaring().type().isHidden()
        && !Signatures.isWide(method.descriptor());
  }

  /** Rewrites {@code code} in place, signature included. */
  public static Draft rewrite(MethodInfo method, MethodNode code, int freshArguments)
      throws UntwinnableException {
    Draft draft = new Draft(method, code, true, freshArguments);
    new LightRewriter(draft).run();
    return draft;
  }

  private void run() throws UntwinnableException {
    MethodInfo method = draft.method;
    String descriptor =
        Signatures.lightTwin(method.name(), method.descriptor(), !method.isStatic());
    draft
        .prologue
        .local(Opcodes.LLOAD, Signatures.slotsWithReceiver(descriptor) - 3)
        .local(Opcodes.LSTORE, draft.transaction);
    draft.code.tryCatchBlocks.clear();
    draft.code.localVariables.clear();
    draft.returnsFresh = true;
    if (method.isConstructor()) {
      constructor.allocateIfOutermost();
    }
    Desugaring.apply(draft);
    ValueShortcut.apply(draft);
    @Nullable Frame<BasicValue>[] frames = RangeRewriter.apply(draft);
    AbstractInsnNode[] original = draft.code.instructions.toArray();
    draft.local = LocalObjects.in(draft.code, draft.freshness, frames, false);
    LazyCache cache =
        draft.freshness.isFresh(Values.SELF) ? null : LazyCache.in(method, draft.code);
    boolean fillStays =
        cache != null
            && cache.field.kind() == Memory.REFERENCE
            && ConstantFills.isIn(draft.code, draft.host, cache.field);
    new LightPolls(draft, original, frames).add();
    if (cache != null && fillStays) {
      keepFill(cache, original);
    } else if (cache != null) {
      draft.insertOn(
          cache.whenEmpty, new Code().refuse()); // Only a read log can tell if it may stay.
    }
    for (int i = 0; i < original.length; i++) {
      Frame<BasicValue> frame = frames[i];
      if (original[i].getOpcode() >= 0 && frame == null) {
        draft.code.instructions.remove(original[i]);
      } else if (frame != null) {
        rewrite(original[i], frame);
      }
    }
    draft.code.instructions.add(
        new Code().op(Opcodes.ATHROW).instructions()); // For a last line that is gone.
    draft.becomeStatic(descriptor);
  }

  private void rewrite(AbstractInsnNode instruction, Frame<BasicValue> frame)
      throws UntwinnableException {
    if (needsTracking(instruction)) {
      draft.replace(instruction, new Code().refuse());
    } else if (instruction instanceof FieldInsnNode access) {
      fields.rewrite(access, frame);
    } else if (instruction instanceof MethodInsnNode call) {
      if (!copiesToFreshArray(call, frame) && !draft.covered.contains(call)) {
        calls.rewrite(call, frame);
      }
    } else if (instruction instanceof InvokeDynamicInsnNode call) {
      calls.rewrite(call);
    } else if (instruction instanceof LdcInsnNode load) {
      calls.rewrite(load);
    } else if (instruction.getOpcode() == Opcodes.ARETURN) {
      draft.returnsFresh &= draft.freshness.isFresh(Values.under(0, frame));
    } else if (instruction.getOpcode() == Opcodes.NEW) {
      calls.rewriteNew((TypeInsnNode) instruction);
    } else if (instruction.getOpcode() == Opcodes.RETURN && draft.method.isConstructor()) {
      constructor.rewriteReturn(instruction);
    } else {
      arrays.rewrite(instruction, frame);
    }
  }

  /**
   * The write is saved like any other, and let stand if the method goes on to return what it wrote.
   */
  private void keepFill(LazyCache cache, AbstractInsnNode[] original) {
    int mark = draft.newLocal(1);
    draft.prologue.push(-1).local(Opcodes.ISTORE, mark);
    draft.insertOn(
        cache.whenEmpty,
        draft
            .pushContext(new Code())
            .call(CACHES, "beginLightFill", "(J)I")
            .local(Opcodes.ISTORE, mark));
    for (AbstractInsnNode instruction : original) {
      if (instruction.getOpcode() == Opcodes.ARETURN) {
        draft.insertBefore(
            instruction,
            new Code()
                .op(Opcodes.DUP)
                .local(Opcodes.ILOAD, mark)
                .call(CACHES, "endLightFill", "(" + Signatures.OBJECT + "I)V"));
      }
    }
  }

  /** Resolving a method type would load classes. */
  private static boolean needsTracking(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    return opcode == Opcodes.ATHROW
        || opcode == Opcodes.MONITORENTER
        || opcode == Opcodes.MONITOREXIT
        || (instruction instanceof LdcInsnNode load
            && load.cst instanceof Type type
            && type.getSort() == Type.METHOD);
  }

  private boolean copiesToFreshArray(MethodInsnNode call, Frame<BasicValue> frame) {
    return call.owner.equals("java/lang/System")
        && call.name.equals("arraycopy")
        && call.desc.equals("(Ljava/lang/Object;ILjava/lang/Object;II)V")
        && draft.freshness.isFresh(Values.under(2, frame));
  }
}
