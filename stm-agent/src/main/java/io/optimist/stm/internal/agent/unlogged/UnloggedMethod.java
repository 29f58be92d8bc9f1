package io.optimist.stm.internal.agent.unlogged;

import static io.optimist.stm.internal.agent.bytecode.Signatures.OBJECT;
import static io.optimist.stm.internal.agent.bytecode.Signatures.UNLOGGED;
import static io.optimist.stm.internal.agent.bytecode.Signatures.UNLOGGED_ATTEMPT;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.UntwinnableException;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.runtime.unlogged.UnloggedAttempt;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * An atomic method's {@link UnloggedAttempt}: a method with the same arguments, and the part of the
 * entry point that calls it. In Java they would be:
 *
 * <pre>{@code
 * try {
 *   long limit = UnloggedAttempt.snapshot();
 *   result = (the method and its helpers, inlined by UnloggedBody);
 *   (check the words that were read)
 *   return result;
 * } catch (Throwable thrown) {
 *   UnloggedAttempt.giveUp();
 *   return (anything);
 * }
 *
 * Object thread = UnloggedAttempt.begin(number);
 * for (int tries = UnloggedAttempt.TRIES; thread != null && tries > 0; tries--) {
 *   (note the gate and the epochs)
 *   result = unlogged attempt(arguments);
 *   if (UnloggedAttempt.commit(whether the epochs hold, gate, ...)) return result;
 * }
 * }</pre>
 *
 * The entry point keeps all that it can, since a search needs every register that it can get.
 */
public final class UnloggedMethod {
  private static final String NAME = "$unlogged";

  /**
   * Beyond this the fixed cost that an unlogged attempt saves no longer matters. It also ends
   * recursion.
   */
  private static final int MOST_INSTRUCTIONS = 300;

  /**
   * HotSpot inlines no method of this many bytes, and ignores annotations that ask the same. Among
   * its caller's variables a search's cursor often loses its register, which halves its speed.
   */
  private static final int TOO_LONG_TO_INLINE = 326;

  private static final AtomicInteger LAST_NUMBER = new AtomicInteger();

  final Class<?> host;
  final Code body = new Code();

  /** What runs before the body, and after it. Both leave the stack as it is. */
  final Code prologue = new Code();

  final Code checks = new Code();

  // The local variables that all parts share.
  final int limit;
  final int turns;
  final int searched;

  private final Type[] parameters;
  private final Type result;

  /** Per link that is searched: how many unlinks its searches can bear. */
  private final Map<Integer, Integer> links = new LinkedHashMap<>();

  private int locals;
  private int instructions;

  private UnloggedMethod(MethodInfo method) {
    host = method.declaring().type();
    String erased = Signatures.erase(method.descriptor(), !method.isStatic());
    parameters = Type.getArgumentTypes(erased);
    result = Type.getReturnType(erased);
    locals = Signatures.slotsWithReceiver(erased) - 1;
    limit = newLocal(2);
    turns = newLocal(1);
    searched = newLocal(1);
  }

  /** Returns the method's unlogged attempt, or null if it can have none. */
  public static @Nullable UnloggedMethod of(MethodInfo method) {
    if (method.descriptor().endsWith(")V")
        || Signatures.isWide(method.descriptor())
        || method.declaring().type().isHidden()
        || !UnloggedAttempt.isPossible()) {
      return null;
    }
    try {
      UnloggedMethod unlogged = new UnloggedMethod(method);
      UnloggedBody.inline(unlogged, method);
      return unlogged;
    } catch (UntwinnableException unsuitable) {
      return null;
    }
  }

  int newLocal(int size) {
    locals += size;
    return locals - size;
  }

  /** Returns a new local variable that starts as null. */
  int newHolder() {
    int holder = newLocal(1);
    prologue.op(Opcodes.ACONST_NULL).store(holder);
    return holder;
  }

  /** Makes the unlogged attempt depend on a link's epoch, which may move by that many unlinks. */
  void watchEpoch(int link, int unlinks) {
    links.put(link, Math.min(unlinks, links.getOrDefault(link, unlinks)));
  }

  /** Counts one more of the original's instructions, and two cases of a switch as another. */
  void grow(AbstractInsnNode instruction) throws UntwinnableException {
    instructions += 1 + Flow.targets(instruction).size() / 2;
    if (instructions > MOST_INSTRUCTIONS) {
      throw new UntwinnableException("it is too long");
    }
  }

  /** Returns the unlogged attempt's own method. It may be called once. */
  public MethodNode finish() {
    LabelNode start = new LabelNode();
    LabelNode handler = new LabelNode();
    prologue.add(start).call(UNLOGGED_ATTEMPT, "snapshot", "()J").local(Opcodes.LSTORE, limit);
    prologue.push(0).local(Opcodes.ISTORE, turns).push(0).local(Opcodes.ISTORE, searched);
    prologue.loadAll(parameters);
    body.call(UNLOGGED, "beforeChecks", "()V");
    if (!links.isEmpty()) {
      checks.local(Opcodes.ILOAD, searched).call(UNLOGGED_ATTEMPT, "noteSearch", "(Z)V");
    }
    checks.op(result.getOpcode(Opcodes.IRETURN));
    checks.add(handler).op(Opcodes.POP).call(UNLOGGED_ATTEMPT, "giveUp", "()V");
    for (int i = 0; !links.isEmpty() && i < TOO_LONG_TO_INLINE; i++) {
      checks.op(Opcodes.NOP);
    }
    checks.op(zeroOf(result)).op(result.getOpcode(Opcodes.IRETURN));

    MethodNode unlogged = new MethodNode(Opcodes.ACC_STATIC, NAME, descriptor(), null, null);
    unlogged.instructions.add(prologue.instructions());
    unlogged.instructions.add(body.instructions());
    unlogged.instructions.add(checks.instructions());
    unlogged.tryCatchBlocks.add(new TryCatchBlockNode(start, handler, handler, null));
    return unlogged;
  }

  /** Writes the entry point's part, which uses the local variables from {@code thread} on. */
  public void returnIfCommitted(Code entry, String twinClass, int thread) {
    int number = LAST_NUMBER.incrementAndGet();
    int tries = thread + 1;
    int gate = tries + 1;
    LabelNode again = new LabelNode();
    LabelNode failed = new LabelNode();
    LabelNode done = new LabelNode();
    entry
        .push(number)
        .call(UNLOGGED_ATTEMPT, "begin", "(I)" + OBJECT)
        .op(Opcodes.DUP)
        .store(thread);
    entry.jump(Opcodes.IFNULL, done).push(UnloggedAttempt.TRIES).local(Opcodes.ISTORE, tries);
    entry.add(again).call(UNLOGGED_ATTEMPT, "gate", "()J").local(Opcodes.LSTORE, gate);
    int epoch = gate;
    for (int link : links.keySet()) {
      epoch += 2;
      entry.push(link).call(UNLOGGED_ATTEMPT, "epoch", "(I)J").local(Opcodes.LSTORE, epoch);
    }
    entry.loadAll(parameters).call(twinClass, NAME, descriptor()).push(1); // result, epochs hold
    epoch = gate;
    for (Map.Entry<Integer, Integer> link : links.entrySet()) {
      epoch += 2;
      entry.push(link.getKey()).local(Opcodes.LLOAD, epoch).push(link.getValue());
      entry.call(UNLOGGED_ATTEMPT, "epochHolds", "(IJI)Z").op(Opcodes.IAND);
    }
    entry.local(Opcodes.LLOAD, gate).push(links.isEmpty() ? 0 : 1).push(number).load(thread);
    entry.call(UNLOGGED_ATTEMPT, "commit", "(ZJZI" + OBJECT + ")Z").jump(Opcodes.IFEQ, failed);
    entry.op(result.getOpcode(Opcodes.IRETURN));
    entry.add(failed).op(result.getSize() == 2 ? Opcodes.POP2 : Opcodes.POP);
    entry.add(new IincInsnNode(tries, -1)).local(Opcodes.ILOAD, tries);
    entry.jump(Opcodes.IFGT, again).add(done);
  }

  private String descriptor() {
    return Type.getMethodDescriptor(result, parameters);
  }

  private static int zeroOf(Type type) {
    return switch (type.getSort()) {
      case Type.LONG -> Opcodes.LCONST_0;
      case Type.FLOAT -> Opcodes.FCONST_0;
      case Type.DOUBLE -> Opcodes.DCONST_0;
      case Type.OBJECT -> Opcodes.ACONST_NULL;
      default -> Opcodes.ICONST_0;
    };
  }
}
