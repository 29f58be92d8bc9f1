package io.optimist.stm.internal.agent.define;

import static io.optimist.stm.internal.agent.bytecode.Signatures.ENTRIES;
import static io.optimist.stm.internal.agent.bytecode.Signatures.NESTING;
import static io.optimist.stm.internal.agent.bytecode.Signatures.OBJECT;
import static io.optimist.stm.internal.agent.bytecode.Signatures.TRANSACTION;
import static io.optimist.stm.internal.agent.bytecode.Signatures.TRANSACTION_CLASS;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.unlogged.UnloggedMethod;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import io.optimist.stm.internal.runtime.setup.FastPath;
import io.optimist.stm.internal.runtime.setup.Setup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/** The two ways into an atomic method's twin: as a transaction, and as a savepoint within one. */
final class EntryStubs {
  static final String NESTED = "$nested";
  static final String METHOD_FIELD = "method";
  static final String CALLABLE = "Lio/optimist/stm/internal/runtime/entry/CallableMethod;";
  private static final String METHOD = "Lio/optimist/stm/internal/runtime/setup/AtomicMethod;";
  private static final String SERIAL_ATTEMPTS =
      "io/optimist/stm/internal/runtime/fast/SerialAttempts";
  private static final String HOOKS = "Lio/optimist/stm/internal/runtime/log/Hooks;";
  private static final String HISTORY = "Lio/optimist/stm/internal/runtime/admission/History;";
  private static final String RECOVER =
      "(Ljava/lang/Throwable;" + METHOD + TRANSACTION + ")" + HISTORY;

  private final String twinClass;
  private final MethodNode twin;
  private final Type[] parameters;
  private final Type result;
  private final int transaction;
  private final LabelNode start = new LabelNode();
  private final LabelNode end = new LabelNode();
  private final LabelNode handler = new LabelNode();
  private final Code code = new Code();
  private final List<TryCatchBlockNode> guarded = new ArrayList<>();

  EntryStubs(String twinClass, MethodNode twin) {
    this.twinClass = twinClass;
    this.twin = twin;
    Type[] all = Type.getArgumentTypes(twin.desc);
    parameters = Arrays.copyOf(all, all.length - 1);
    result = Type.getReturnType(twin.desc);
    transaction = Signatures.slotsWithReceiver(twin.desc) - 2;
  }

  /**
   * Returns the code that {@code Entries} shows in Java, after the unlogged attempt if there is
   * one.
   */
  MethodNode outermost(@Nullable UnloggedMethod unlogged) {
    int history = transaction + 1;
    LabelNode begun = new LabelNode();
    LabelNode prepared = new LabelNode();
    LabelNode commit = new LabelNode();
    method().call(StackRoom.NAME, StackRoom.FOR_ROLLBACK, "(" + OBJECT + ")V");
    if (Setup.PHASED) {
      method().callVirtual(Type.getInternalName(AtomicMethod.class), "countCall", "()V");
    }
    if (unlogged != null) {
      unlogged.returnIfCommitted(code, twinClass, transaction);
    }
    method().call(ENTRIES, "begin", "(" + METHOD + ")" + TRANSACTION);
    code.op(Opcodes.DUP).store(transaction).jump(Opcodes.IFNONNULL, begun);
    method().boxAll(parameters).call(ENTRIES, "join", "(" + CALLABLE + "[" + OBJECT + ")" + OBJECT);
    code.unbox(result).op(result.getOpcode(Opcodes.IRETURN));

    code.add(begun).add(start);
    code.load(transaction);
    method().callVirtual(TRANSACTION_CLASS, "prepare", "(" + METHOD + ")V").add(prepared);
    callTwin().add(commit).load(transaction).callVirtual(TRANSACTION_CLASS, "commit", "()" + HOOKS);
    // result, hooks -> result
    code.add(end).call(ENTRIES, "runHooks", "(" + HOOKS + ")V");
    code.op(result.getOpcode(Opcodes.IRETURN));

    code.add(handler); // thrown -> history -> transaction
    method().load(transaction).call(ENTRIES, "recover", RECOVER).store(history);
    method().load(history).call(ENTRIES, "beginAgain", "(" + METHOD + HISTORY + ")" + TRANSACTION);
    code.store(transaction);
    if (Setup.FAST_PATH == FastPath.NEVER) {
      code.jump(Opcodes.GOTO, start);
    } else {
      runLightIfStarved(prepared, commit);
    }
    return finish(Signatures.ENTRY_STUB, Type.getMethodDescriptor(result, parameters));
  }

  /** Goes on at {@code commit} with the light twin's result, or else to the tracked twin. */
  private void runLightIfStarved(LabelNode prepared, LabelNode commit) {
    LabelNode from = new LabelNode();
    LabelNode to = new LabelNode();
    LabelNode ran = new LabelNode();
    code.add(from)
        .load(transaction)
        .call(SERIAL_ATTEMPTS, "isDue", "(" + TRANSACTION + ")Z")
        .jump(Opcodes.IFEQ, start);
    code.load(transaction);
    method().callVirtual(TRANSACTION_CLASS, "prepare", "(" + METHOD + ")V");
    method().boxAll(parameters).load(transaction);
    code.call(SERIAL_ATTEMPTS, "run", "(" + CALLABLE + "[" + OBJECT + TRANSACTION + ")" + OBJECT)
        .add(to);
    code.op(Opcodes.DUP)
        .add(new FieldInsnNode(Opcodes.GETSTATIC, SERIAL_ATTEMPTS, "NOT_RUN", OBJECT));
    code.jump(Opcodes.IF_ACMPNE, ran).op(Opcodes.POP).jump(Opcodes.GOTO, prepared);
    code.add(ran).unbox(result).jump(Opcodes.GOTO, commit);
    guarded.add(new TryCatchBlockNode(from, to, handler, null));
  }

  /** The handler makes no call, so it works when the stack is exhausted. */
  MethodNode nested() {
    int level = transaction + 1;
    code.load(transaction);
    method().callVirtual(TRANSACTION_CLASS, "enterInner", "(" + METHOD + ")I");
    code.local(Opcodes.ISTORE, level).add(start);
    callTwin().load(transaction).local(Opcodes.ILOAD, level);
    code.callVirtual(TRANSACTION_CLASS, "leaveInner", "(I)V").add(end);
    code.op(result.getOpcode(Opcodes.IRETURN));

    code.add(handler)
        .op(Opcodes.DUP)
        .loadNesting(transaction)
        .op(Opcodes.SWAP); // thrown, nesting, thrown
    code.add(new FieldInsnNode(Opcodes.PUTFIELD, NESTING, "thrown", "Ljava/lang/Throwable;"));
    code.loadNesting(transaction).local(Opcodes.ILOAD, level); // thrown, nesting, level
    code.add(new FieldInsnNode(Opcodes.PUTFIELD, NESTING, "unwindTo", "I"));
    code.op(Opcodes.ATHROW);
    return finish(NESTED, twin.desc);
  }

  private Code method() {
    return code.add(new FieldInsnNode(Opcodes.GETSTATIC, twinClass, METHOD_FIELD, CALLABLE));
  }

  private Code callTwin() {
    return code.loadAll(parameters).load(transaction).call(twinClass, twin.name, twin.desc);
  }

  private MethodNode finish(String name, String descriptor) {
    MethodNode stub = new MethodNode(twin.access, name, descriptor, null, null);
    stub.instructions = code.instructions();
    stub.tryCatchBlocks.add(new TryCatchBlockNode(start, end, handler, null));
    stub.tryCatchBlocks.addAll(guarded);
    return stub;
  }
}
