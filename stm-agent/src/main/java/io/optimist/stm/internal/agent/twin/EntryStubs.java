package io.optimist.stm.internal.agent.twin;

import static io.optimist.stm.internal.agent.twin.Signatures.ENTRIES;
import static io.optimist.stm.internal.agent.twin.Signatures.NESTING;
import static io.optimist.stm.internal.agent.twin.Signatures.OBJECT;
import static io.optimist.stm.internal.agent.twin.Signatures.TRANSACTION;

import java.util.Arrays;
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
  static final String METHOD = "Lio/optimist/stm/internal/runtime/AtomicMethod;";

  private static final String RESTART = "Lio/optimist/stm/internal/runtime/Restart;";
  private static final String RECOVER =
      "(Ljava/lang/Throwable;" + METHOD + TRANSACTION + RESTART + ")" + RESTART;

  private final String twinClass;
  private final MethodNode twin;
  private final Type[] parameters;
  private final Type result;
  private final int transaction;
  private final LabelNode start = new LabelNode();
  private final LabelNode end = new LabelNode();
  private final LabelNode handler = new LabelNode();
  private final Code code = new Code();

  EntryStubs(String twinClass, MethodNode twin) {
    this.twinClass = twinClass;
    this.twin = twin;
    Type[] all = Type.getArgumentTypes(twin.desc);
    parameters = Arrays.copyOf(all, all.length - 1);
    result = Type.getReturnType(twin.desc);
    transaction = Signatures.slotsWithReceiver(twin.desc) - 2;
  }

  /** Returns the code that {@code Entries} shows in Java, after the glance if there is one. */
  MethodNode outermost(@Nullable GlanceMethod glance, boolean hasLoop) {
    // Only a short attempt that is the usual way through the method gains from inlining.
    String variant = glance != null || hasLoop ? "OutOfLine" : "";
    int restart = transaction + 1;
    LabelNode begun = new LabelNode();
    method().call(StackRoom.NAME, StackRoom.FOR_ROLLBACK, "(" + OBJECT + ")V");
    if (glance != null) {
      glance.returnIfCommitted(code, twinClass, transaction);
    }
    method().call(ENTRIES, "begin" + variant, "(" + METHOD + ")" + TRANSACTION);
    code.op(Opcodes.DUP).store(transaction).jump(Opcodes.IFNONNULL, begun);
    method().boxAll(parameters).call(ENTRIES, "join", "(" + METHOD + "[" + OBJECT + ")" + OBJECT);
    code.unbox(result).op(result.getOpcode(Opcodes.IRETURN));

    code.add(begun).op(Opcodes.ACONST_NULL).store(restart).add(start);
    method().load(transaction).call(ENTRIES, "prepare", "(" + METHOD + TRANSACTION + ")V");
    callTwin()
        .load(transaction)
        .call(ENTRIES, "commit" + variant, "(" + TRANSACTION + ")" + OBJECT);
    // result, hooks -> result
    code.add(end).push(1).call(ENTRIES, "runHooks", "(" + OBJECT + "Z)V");
    code.op(result.getOpcode(Opcodes.IRETURN));

    code.add(handler); // thrown -> restart -> transaction
    method().load(transaction).load(restart).call(ENTRIES, "recover", RECOVER).store(restart);
    method().load(restart).call(ENTRIES, "beginAgain", "(" + METHOD + RESTART + ")" + TRANSACTION);
    code.store(transaction).jump(Opcodes.GOTO, start);
    return finish(Signatures.ENTRY_STUB, Type.getMethodDescriptor(result, parameters));
  }

  /** The handler makes no call, so it works when the stack is exhausted. */
  MethodNode nested() {
    int level = transaction + 1;
    method().load(transaction).call(NESTING, "enter", "(" + METHOD + TRANSACTION + ")I");
    code.local(Opcodes.ISTORE, level).add(start);
    callTwin().local(Opcodes.ILOAD, level).load(transaction);
    code.call(NESTING, "leave", "(I" + TRANSACTION + ")V").add(end);
    code.op(result.getOpcode(Opcodes.IRETURN));

    code.add(handler).load(transaction).local(Opcodes.ILOAD, level); // thrown, transaction, level
    code.add(new FieldInsnNode(Opcodes.PUTFIELD, Signatures.TRANSACTION_CLASS, "unwindTo", "I"));
    code.op(Opcodes.ATHROW);
    return finish(NESTED, twin.desc);
  }

  private Code method() {
    return code.add(new FieldInsnNode(Opcodes.GETSTATIC, twinClass, METHOD_FIELD, METHOD));
  }

  private Code callTwin() {
    return code.loadAll(parameters).load(transaction).call(twinClass, twin.name, twin.desc);
  }

  private MethodNode finish(String name, String descriptor) {
    MethodNode stub = new MethodNode(twin.access, name, descriptor, null, null);
    stub.instructions = code.instructions();
    stub.tryCatchBlocks.add(new TryCatchBlockNode(start, end, handler, null));
    return stub;
  }
}
