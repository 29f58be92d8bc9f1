package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.bytecode.Iterators;
import io.optimist.stm.internal.agent.bytecode.LocalObjects;
import io.optimist.stm.internal.agent.bytecode.Loops;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.UntwinnableException;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.search.SearchLoop;
import io.optimist.stm.internal.agent.search.SearchLoops;
import io.optimist.stm.internal.barrier.Sources;
import io.optimist.stm.internal.runtime.validation.ReadValidator;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/** Turns a copy of a method's code into its twin, in the passes that {@link #run} lists. */
public final class Rewriter {
  private final Draft draft;
  private final ConstructorRewriter constructor;
  private final FieldRewriter fields;
  private final ArrayRewriter arrays;
  private final WideCalls wide;
  private final CallRewriter calls;
  private final ControlRewriter control;
  private final MonitorRewriter monitors;

  private Rewriter(Draft draft) {
    this.draft = draft;
    constructor = new ConstructorRewriter(draft);
    fields = new FieldRewriter(draft);
    arrays = new ArrayRewriter(draft);
    wide = new WideCalls(draft);
    calls = new CallRewriter(draft, wide);
    control = new ControlRewriter(draft);
    monitors = new MonitorRewriter(draft);
  }

  /** Rewrites {@code code} in place, signature included. */
  public static Draft rewrite(MethodInfo method, MethodNode code, int freshArguments)
      throws UntwinnableException {
    Draft draft = new Draft(method, code, false, freshArguments);
    new Rewriter(draft).run();
    return draft;
  }

  /** Acts as {@link #rewrite}, but gives a slower twin that is about as large as the original. */
  public static Draft rewriteCompactly(MethodInfo method, MethodNode code, String twinClass)
      throws UntwinnableException {
    Draft draft = new Draft(method, code, false, 0);
    draft.outliner = new Outliner(draft, twinClass);
    new Rewriter(draft).run();
    return draft;
  }

  /** Returns a twin that does no more than a site of the given kind does for the original. */
  public static Draft bypass(MethodInfo method, Site.Kind kind) throws UntwinnableException {
    MethodNode code =
        new MethodNode(method.member().access, method.name(), method.descriptor(), null, null);
    code.instructions = OwnCall.andReturn(method, kind).instructions();
    code.maxLocals = Signatures.slotsWithReceiver(method.descriptor());
    code.maxStack = code.maxLocals;
    return rewrite(method, code, 0);
  }

  private void run() throws UntwinnableException {
    MethodInfo method = draft.method;
    String descriptor = Signatures.twin(method.name(), method.descriptor(), !method.isStatic());
    takeTransaction(descriptor);
    wide.unpackParameters();
    CallerRewriter.takeCaller(draft);
    if (method.isConstructor()) {
      constructor.allocateIfOutermost();
    }
    Desugaring.apply(draft);
    ValueShortcut.apply(draft);
    @Nullable Frame<BasicValue>[] frames = RangeRewriter.apply(draft);
    AbstractInsnNode[] original = draft.code.instructions.toArray();
    List<AbstractInsnNode> backwardJumps = jumpsToPoll(original, frames);
    if (draft.outliner == null) {
      draft.steppedIterators = Iterators.onlyStepped(draft.code, draft.resultIsStepped);
      // The JDK's arrays nearly all leave their method, and looking would slow every start.
      draft.local =
          LocalObjects.in(draft.code, draft.freshness, frames, !method.declaring().isPlatform());
    }
    List<SearchLoop> searches =
        draft.host.isHidden() || draft.outliner != null
            ? List.of()
            : SearchLoops.in(method, draft.code);

    LazyCache cache = LazyCache.in(method, draft.code);
    // A search forgets nodes, and the filling of a cache is judged by what it logs itself.
    if (searches.isEmpty()
        && draft.outliner == null
        && ReadValidator.PLAIN_READS
        && cache == null) {
      fields.rereads = Rereads.in(draft);
    }
    if (cache != null) {
      CacheRewriter.apply(draft, cache);
    }
    control.guardHandlers();
    monitors.announceExitsOnThrow();
    List<AbstractInsnNode> copied = new ArrayList<>();
    Set<AbstractInsnNode> done = SearchRewriter.rewriteAll(draft, searches, copied);
    rewriteCopied(copied);
    control.addPolls(original, backwardJumps);
    rewriteInstructions(original, frames, done);
    control.dropEmptyRanges();
    draft.becomeStatic(descriptor);
    if (Sources.ARE_TRACED) {
      LineRewriter.apply(draft);
    }
    HiddenHost.apply(draft);
    renameReceiver();
  }

  /** The last parameter lies where the original's local variables start, so it moves away. */
  private void takeTransaction(String descriptor) {
    draft.prologue.load(Signatures.slotsWithReceiver(descriptor) - 2).store(draft.transaction);
  }

  /** A counted loop over an array is left as the JIT knows it. */
  private List<AbstractInsnNode> jumpsToPoll(
      AbstractInsnNode[] original, @Nullable Frame<BasicValue>[] frames) {
    List<AbstractInsnNode> jumps = new ArrayList<>();
    Loops loops = new Loops(draft.code.instructions, frames);
    for (int i = 0; i < original.length; i++) {
      if (frames[i] != null
          && Flow.jumpsBack(original[i], draft.code.instructions)
          && !(loops.endsSoon(i) && loops.usesArray(i))) {
        jumps.add(original[i]);
      }
    }
    return jumps;
  }

  /** Of the operands of what was copied from a helper, nothing is known. */
  private void rewriteCopied(List<AbstractInsnNode> copied) throws UntwinnableException {
    for (AbstractInsnNode instruction : copied) {
      int operands =
          instruction instanceof MethodInsnNode call ? Type.getArgumentCount(call.desc) + 1 : 1;
      Frame<BasicValue> frame = new Frame<>(0, operands);
      for (int i = 0; i < operands; i++) {
        frame.push(BasicValue.REFERENCE_VALUE);
      }
      rewrite(instruction, frame);
    }
  }

  private void rewriteInstructions(
      AbstractInsnNode[] original, @Nullable Frame<BasicValue>[] frames, Set<AbstractInsnNode> done)
      throws UntwinnableException {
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
  }

  private void rewrite(AbstractInsnNode instruction, Frame<BasicValue> frame)
      throws UntwinnableException {
    if (instruction instanceof FieldInsnNode access) {
      fields.rewrite(access, frame);
    } else if (instruction instanceof MethodInsnNode call) {
      if (!draft.covered.contains(call)) {
        calls.rewrite(call, frame);
      }
    } else if (instruction instanceof InvokeDynamicInsnNode call) {
      calls.rewrite(call);
    } else if (instruction instanceof LdcInsnNode load) {
      calls.rewrite(load);
    } else if (instruction.getOpcode() == Opcodes.NEW) {
      calls.rewriteNew((TypeInsnNode) instruction);
    } else if (instruction.getOpcode() == Opcodes.RETURN && draft.method.isConstructor()) {
      constructor.rewriteReturn(instruction);
    } else {
      arrays.rewrite(instruction, frame);
      control.rewrite(instruction);
      monitors.rewrite(instruction);
    }
  }

  private void renameReceiver() {
    for (LocalVariableNode variable : draft.code.localVariables) {
      if (variable.name.equals("this")) {
        variable.name = "$this"; // Debuggers hide a variable called this in a static method.
      }
    }
  }
}
