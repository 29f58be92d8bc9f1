package io.optimist.stm.internal.agent.twin;

import static io.optimist.stm.internal.agent.twin.Signatures.OBJECT;
import static io.optimist.stm.internal.agent.twin.Signatures.TRANSACTION;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.search.Flow;
import io.optimist.stm.internal.agent.search.SearchLoop;
import io.optimist.stm.internal.agent.search.SearchLoops;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/** Turns a copy of a method's code into its twin, by handing each instruction to its rewriter. */
final class Rewriter {
  private static final String IMMUTABLES = "io/optimist/stm/internal/agent/model/Immutables";

  private final Draft draft;
  private final FieldRewriter fields;
  private final ArrayRewriter arrays;
  private final CallRewriter calls;
  private final ControlRewriter control;

  /** In a constructor: the local variable that holds the object to return. */
  private int constructed;

  private Rewriter(Draft draft) {
    this.draft = draft;
    fields = new FieldRewriter(draft);
    arrays = new ArrayRewriter(draft);
    calls = new CallRewriter(draft);
    control = new ControlRewriter(draft);
  }

  /** Rewrites {@code code} in place, signature included. */
  static Draft rewrite(MethodInfo method, MethodNode code) throws UntwinnableException {
    Draft draft = new Draft(method, code);
    new Rewriter(draft).run();
    return draft;
  }

  private void run() throws UntwinnableException {
    MethodInfo method = draft.method;
    String descriptor = Signatures.twin(method.name(), method.descriptor(), !method.isStatic());
    // The last parameter lies where the original's local variables start, so it moves away.
    int parameterSlots = Signatures.slotsWithReceiver(descriptor) - 1;
    draft.prologue.load(parameterSlots - 1).store(draft.transaction);
    if (method.isConstructor()) {
      allocateIfOutermost();
    }
    Desugaring.apply(draft);
    List<Integer> doubtful = Catalogue.slotsThatDecideHarm(method);
    if (!doubtful.isEmpty()) {
      callOriginalIfImmutable(doubtful);
    }
    rewriteInstructions();
    draft.code.instructions.insert(draft.prologue.instructions());
    draft.code.desc = descriptor;
    draft.code.name = method.isConstructor() ? "new" : method.name();
    draft.code.access = Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC;
    keepOnlyDebugInformation();
  }

  private void rewriteInstructions() throws UntwinnableException {
    @Nullable Frame<BasicValue>[] frames;
    try {
      frames = Values.analyze(draft.code);
    } catch (AnalyzerException e) {
      throw new UntwinnableException("its code cannot be analysed: " + e.getMessage());
    }
    AbstractInsnNode[] original = draft.code.instructions.toArray();
    List<AbstractInsnNode> backwardJumps = new ArrayList<>();
    for (int i = 0; i < original.length; i++) {
      if (frames[i] != null && Flow.jumpsBack(original[i], draft.code.instructions)) {
        backwardJumps.add(original[i]);
      }
    }
    draft.hasLoop = !backwardJumps.isEmpty();
    List<SearchLoop> searches = SearchLoops.in(draft.method, draft.code);
    control.guardHandlers();
    Set<AbstractInsnNode> done = SearchRewriter.rewriteAll(draft, searches);
    control.tickIfBranchingOut(original, draft.hasLoop);
    for (AbstractInsnNode jump : backwardJumps) {
      control.pollBefore(jump);
    }
    for (int i = 0; i < original.length; i++) {
      Frame<BasicValue> frame = frames[i];
      if (original[i].getOpcode() < 0 || done.contains(original[i])) {
        continue;
      }
      if (frame == null) {
        draft.replace(original[i], new Code().op(Opcodes.ATHROW)); // Dead, and dropped later.
      } else {
        rewrite(original[i], frame);
      }
    }
    control.dropEmptyRanges();
  }

  private void rewrite(AbstractInsnNode instruction, Frame<BasicValue> frame)
      throws UntwinnableException {
    if (instruction instanceof FieldInsnNode access) {
      fields.rewrite(access, frame);
    } else if (instruction instanceof MethodInsnNode call) {
      calls.rewrite(call, frame);
    } else if (instruction instanceof InvokeDynamicInsnNode call) {
      calls.rewrite(call);
    } else if (instruction instanceof LdcInsnNode load) {
      calls.rewrite(load);
    } else if (instruction.getOpcode() == Opcodes.NEW) {
      calls.rewriteNew((TypeInsnNode) instruction);
    } else if (instruction.getOpcode() == Opcodes.RETURN && draft.method.isConstructor()) {
      draft.replace(instruction, returnConstructed());
    } else {
      arrays.rewrite(instruction, frame);
      control.rewrite(instruction);
    }
  }

  /** A constructor's twin is given null by {@code new}, and the object by another constructor. */
  private void allocateIfOutermost() {
    constructed = draft.newLocal(1);
    LabelNode exists = new LabelNode();
    draft
        .prologue
        .load(0)
        .jump(Opcodes.IFNONNULL, exists)
        .constant(Type.getType(draft.host))
        .push(draft.method.declaring().layout())
        .load(draft.transaction)
        .call(Signatures.INSTANCES, "allocate", "(Ljava/lang/Class;I" + TRANSACTION + ")" + OBJECT)
        .store(0)
        .add(exists)
        .load(0)
        .store(constructed);
  }

  private Code returnConstructed() {
    Code code = new Code();
    if (draft.method.declaring().hasFinalInstanceField()) {
      code.call(Signatures.MEMORY, "releaseFence", "()V"); // As the JVM does for final fields.
    }
    return code.load(constructed).op(Opcodes.ARETURN);
  }

  /** Puts a short cut in front. The tests go in the prologue, which is not rewritten. */
  private void callOriginalIfImmutable(List<Integer> slots) {
    int immutable = draft.newLocal(1);
    draft.prologue.push(1);
    for (int slot : slots) {
      draft.prologue.load(slot).load(draft.transaction);
      draft
          .prologue
          .call(IMMUTABLES, "includes", "(" + OBJECT + TRANSACTION + ")Z")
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

  private void keepOnlyDebugInformation() {
    MethodNode code = draft.code;
    code.parameters = null;
    code.attrs = null;
    code.visibleAnnotations = null;
    code.invisibleAnnotations = null;
    code.visibleTypeAnnotations = null;
    code.invisibleTypeAnnotations = null;
    code.visibleParameterAnnotations = null;
    code.invisibleParameterAnnotations = null;
    code.visibleLocalVariableAnnotations = null;
    code.invisibleLocalVariableAnnotations = null;
    for (LocalVariableNode variable : code.localVariables) {
      if (variable.name.equals("this")) {
        variable.name = "$this"; // Debuggers hide a variable called this in a static method.
      }
    }
  }
}
