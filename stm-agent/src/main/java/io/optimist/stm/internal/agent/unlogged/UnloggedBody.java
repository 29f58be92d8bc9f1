package io.optimist.stm.internal.agent.unlogged;

import static io.optimist.stm.internal.agent.bytecode.Signatures.CLASS;
import static io.optimist.stm.internal.agent.bytecode.Signatures.OBJECT;
import static io.optimist.stm.internal.agent.bytecode.Signatures.UNLOGGED;
import static io.optimist.stm.internal.agent.bytecode.Signatures.UNLOGGED_ATTEMPT;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.UntwinnableException;
import io.optimist.stm.internal.agent.bytecode.Values;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Mockito;
import io.optimist.stm.internal.agent.search.Helper;
import io.optimist.stm.internal.agent.search.SearchLoop;
import io.optimist.stm.internal.agent.search.SearchLoops;
import io.optimist.stm.internal.jdk.Classes;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Copies one method into an unlogged attempt, with its helpers inlined. It throws if, on some way
 * to a return, the method does more than read, compute and search. Where the method would throw or
 * catch, the unlogged attempt gives up.
 */
final class UnloggedBody {
  /** Their static methods that map numbers to a number have no effect. */
  private static final Set<String> NUMERIC =
      Set.of(
          "java/lang/Math",
          "java/lang/StrictMath",
          "java/lang/Boolean",
          "java/lang/Byte",
          "java/lang/Short",
          "java/lang/Integer",
          "java/lang/Long",
          "java/lang/Float",
          "java/lang/Double");

  private final UnloggedMethod unlogged;
  private final Code out;
  private final MethodInfo method;
  private final MethodNode code;
  private final boolean strict;
  private final boolean calledInLoop;
  private final UnloggedReads reads;

  /** Where the method's own local variables start. */
  private final int base;

  private final LabelNode done = new LabelNode();
  private final Set<AbstractInsnNode> inLoops = new HashSet<>();

  /** Per search: the label at its head, and one just before that only its entries jump to. */
  private final Map<AbstractInsnNode, LabelNode> entrances = new HashMap<>();

  /** Per search: its first read if that lies ahead of the loop, or else its head. */
  private final Map<AbstractInsnNode, SearchLoop> starts = new HashMap<>();

  private final Set<AbstractInsnNode> backwardJumps = new HashSet<>();
  private final Map<AbstractInsnNode, UnloggedSearch> searchOfRead = new HashMap<>();

  private UnloggedBody(
      UnloggedMethod unlogged, MethodInfo method, MethodNode code, boolean strict, boolean inLoop) {
    this.unlogged = unlogged;
    this.method = method;
    this.code = code;
    this.strict = strict;
    calledInLoop = inLoop;
    out = unlogged.body;
    reads = new UnloggedReads(unlogged, method.declaring().type());
    base = unlogged.newLocal(code.maxLocals);
  }

  /** arguments -> result */
  static void inline(UnloggedMethod unlogged, MethodInfo method) throws UntwinnableException {
    enter(unlogged, method, false, false).copy();
  }

  /** arguments -> nothing, for they are in the returned body's variables */
  private static UnloggedBody enter(
      UnloggedMethod unlogged, MethodInfo method, boolean strict, boolean inLoop)
      throws UntwinnableException {
    MethodInfo.Source source = method.source();
    if (source == null
        || method.is(Opcodes.ACC_SYNCHRONIZED)
        || method.member().isUntracked()
        || method.member().isIrrevocable()) {
      throw new UntwinnableException(method + " is not plain code");
    }
    source.code.instructions.insert(new InsnNode(Opcodes.NOP)); // An edge into a first loop.
    UnloggedBody body =
        new UnloggedBody(
            unlogged, method, source.code, strict || method.member().isStrict(), inLoop);
    body.storeArguments();
    return body;
  }

  private void copy() throws UntwinnableException {
    Flow flow = new Flow(code.instructions);
    Set<AbstractInsnNode> live = flow.towardsReturn();
    AbstractInsnNode[] original = code.instructions.toArray();
    for (AbstractInsnNode instruction : original) {
      if (live.contains(instruction) && instruction.getOpcode() >= 0) {
        requireHarmless(instruction);
      }
    }
    if (live.isEmpty()) {
      throw new UntwinnableException(method + " never returns");
    }
    requireBareReturns(original, live);
    findSearches(flow, original, live);

    for (AbstractInsnNode instruction : original) {
      code.instructions.remove(instruction);
    }
    boolean wasLive = true;
    for (AbstractInsnNode instruction : original) {
      boolean isLabel = instruction instanceof LabelNode;
      LabelNode entrance = entrances.get(instruction);
      if (entrance != null) {
        out.add(entrance).push(1).local(Opcodes.ISTORE, unlogged.searched);
      }
      SearchLoop starting = starts.get(instruction);
      if (starting != null) {
        starting.noteProbe(out, base);
      }
      if (isLabel) {
        out.add(instruction);
      }
      if (!live.contains(instruction)) {
        if (isLabel || wasLive) {
          out.call(UNLOGGED_ATTEMPT, "signal", "()Ljava/lang/Error;").op(Opcodes.ATHROW);
        }
      } else if (instruction.getOpcode() >= 0) {
        copy(instruction);
      }
      wasLive = live.contains(instruction);
    }
    out.add(done);
  }

  /** Refuses what can be told at sight, before any class is loaded to look further. */
  private void requireHarmless(AbstractInsnNode instruction) throws UntwinnableException {
    unlogged.grow(instruction);
    int opcode = instruction.getOpcode();
    boolean harmless =
        switch (opcode) {
          case Opcodes.PUTFIELD,
              Opcodes.PUTSTATIC,
              Opcodes.NEW,
              Opcodes.NEWARRAY,
              Opcodes.ANEWARRAY,
              Opcodes.MULTIANEWARRAY,
              Opcodes.MONITORENTER,
              Opcodes.MONITOREXIT,
              Opcodes.INVOKEDYNAMIC,
              Opcodes.INVOKEINTERFACE ->
              false;
          default -> opcode < Opcodes.IASTORE || opcode > Opcodes.SASTORE;
        };
    if (!harmless
        || (instruction instanceof LdcInsnNode load
            && (load.cst instanceof Handle || load.cst instanceof ConstantDynamic))
        || (instruction instanceof MethodInsnNode call
            && !isNumeric(call)
            && !Members.maySharePackage(unlogged.host, call.owner))) {
      throw new UntwinnableException(method + " does more than read");
    }
  }

  /** A return becomes a jump, which unlike a return keeps what lies under the result. */
  private void requireBareReturns(AbstractInsnNode[] original, Set<AbstractInsnNode> live)
      throws UntwinnableException {
    @Nullable Frame<BasicValue>[] frames = Values.analyze(code);
    int results = method.descriptor().endsWith(")V") ? 0 : 1;
    for (int i = 0; i < original.length; i++) {
      Frame<BasicValue> frame = frames[i];
      if (Flow.isReturn(original[i])
          && live.contains(original[i])
          && (frame == null || frame.getStackSize() != results)) {
        throw new UntwinnableException(method + " returns with values left on its stack");
      }
    }
  }

  /** Every loop must be a search that runs once at most, since it has one window to leave. */
  private void findSearches(Flow flow, AbstractInsnNode[] original, Set<AbstractInsnNode> live)
      throws UntwinnableException {
    for (AbstractInsnNode instruction : original) {
      if (live.contains(instruction) && Flow.jumpsBack(instruction, code.instructions)) {
        backwardJumps.add(instruction);
      }
    }
    List<SearchLoop> loops =
        backwardJumps.isEmpty() || strict || calledInLoop
            ? List.of()
            : SearchLoops.forUnloggedAttempt(method, code);
    for (SearchLoop loop : loops) {
      AbstractInsnNode header = loop.entries.get(0).to;
      for (Flow.Edge exit : loop.exits) {
        if (exit.to == header || flow.leads(exit.to, header)) {
          throw new UntwinnableException(method + " searches in a loop");
        }
      }
      for (Helper helper : loop.helpers.values()) {
        if (helper.isInlined) {
          throw new UntwinnableException(method + " reads its nodes in a helper");
        }
      }
      LabelNode entrance = new LabelNode();
      entrances.put(header, entrance);
      starts.put(loop.firstRead == null ? header : loop.firstRead, loop);
      for (Flow.Edge entry : loop.entries) {
        if (entry.isJump) {
          ((JumpInsnNode) entry.from).label = entrance;
        }
      }
      inLoops.addAll(loop.body);
      UnloggedSearch search = new UnloggedSearch(unlogged, reads, loop);
      for (AbstractInsnNode read : loop.reads.keySet()) {
        searchOfRead.put(read, search);
      }
    }
    if (!inLoops.containsAll(backwardJumps)) {
      throw new UntwinnableException(method + " has a loop that is no search");
    }
  }

  private void storeArguments() {
    String erased = Signatures.erase(method.descriptor(), !method.isStatic());
    out.storeAll(Type.getArgumentTypes(erased), base);
  }

  private void copy(AbstractInsnNode instruction) throws UntwinnableException {
    int opcode = instruction.getOpcode();
    boolean inLoop = calledInLoop || inLoops.contains(instruction);
    UnloggedSearch search = searchOfRead.get(instruction);
    if (backwardJumps.contains(instruction)) {
      out.local(Opcodes.ILOAD, unlogged.turns).call(UNLOGGED, "turn", "(I)I");
      out.local(Opcodes.ISTORE, unlogged.turns);
    }
    if (search != null) {
      if (instruction instanceof MethodInsnNode && Mockito.isPresent()) {
        throw new UntwinnableException("a getter may be mocked");
      }
      search.read(instruction);
    } else if (instruction instanceof FieldInsnNode access) {
      reads.field(access, inLoop);
    } else if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
      reads.element(Code.kindOfElement(opcode), inLoop);
    } else if (opcode == Opcodes.ARRAYLENGTH) {
      out.call(Signatures.ELEMENTS, "length", "(" + OBJECT + ")I");
    } else if (instruction instanceof MethodInsnNode call) {
      call(call, inLoop);
    } else if (Flow.isReturn(instruction)) {
      out.narrow(Type.getReturnType(method.descriptor())).jump(Opcodes.GOTO, done);
    } else if (instruction instanceof VarInsnNode variable) {
      out.local(opcode, base + variable.var);
    } else if (instruction instanceof IincInsnNode increment) {
      out.add(new IincInsnNode(base + increment.var, increment.incr));
    } else {
      out.add(instruction);
    }
  }

  private void call(MethodInsnNode call, boolean inLoop) throws UntwinnableException {
    boolean isStatic = call.getOpcode() == Opcodes.INVOKESTATIC;
    if (isNumeric(call)) {
      (isStatic ? out : out.cast(call.owner)).add(call);
      return;
    }
    Class<?> owner = Members.tryLoad(method.declaring().type(), call.owner);
    MethodInfo helper = Members.usedMethod(method.declaring().type(), owner, call.name, call.desc);
    // Within its package, the unlogged attempt can name what a helper names, and means the same by
    // it.
    if (owner == null
        || helper == null
        || helper.isStatic() != isStatic
        || !Members.sharePackage(unlogged.host, owner)
        || !Members.sharePackage(unlogged.host, helper.declaring().type())
        || (isStatic && !Classes.isInitialized(helper.declaring().type()))
        || (call.getOpcode() == Opcodes.INVOKESPECIAL && !helper.is(Opcodes.ACC_PRIVATE))
        || (Mockito.isPresent() && !helper.is(Opcodes.ACC_PRIVATE))) {
      throw new UntwinnableException(call.name + " cannot be inlined");
    }
    UnloggedBody body = enter(unlogged, helper, strict, inLoop);
    if (!isStatic) {
      body.guardReceiver(call.owner);
    }
    body.copy();
  }

  private void guardReceiver(String owner) {
    out.load(base);
    if (method.cannotBeOverridden()) {
      out.call(Signatures.FIELDS, "nonNull", "(" + OBJECT + ")" + OBJECT).op(Opcodes.POP);
    } else {
      out.constant(Type.getObjectType(owner));
      out.call(UNLOGGED, "requireClass", "(" + OBJECT + CLASS + ")V");
    }
  }

  /** Returns whether the call unboxes a number, or computes one from others. */
  private static boolean isNumeric(MethodInsnNode call) {
    boolean hasArguments = !call.desc.startsWith("()");
    return NUMERIC.contains(call.owner)
        && call.desc.indexOf('L') < 0
        && call.desc.indexOf('[') < 0
        && hasArguments == (call.getOpcode() == Opcodes.INVOKESTATIC);
  }
}
