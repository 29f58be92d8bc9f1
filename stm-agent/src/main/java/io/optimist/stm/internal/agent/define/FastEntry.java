package io.optimist.stm.internal.agent.define;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jdk.Symbols;
import io.optimist.stm.internal.runtime.admission.SequenceLock;
import io.optimist.stm.internal.runtime.fast.FastAttempts;
import io.optimist.stm.internal.runtime.fast.FastMethod;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.Objects;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/** The entry point of a hot atomic method: the code that {@link FastAttempts} shows in Java. */
final class FastEntry {
  private static final String ATTEMPTS = Type.getInternalName(FastAttempts.class);
  private static final String METHOD = Type.getDescriptor(FastMethod.class);
  private static final String HANDLE = Type.getDescriptor(MethodHandle.class);
  private static final String METHOD_FIELD = "method";
  private static final String HANDLE_FIELD = "light";

  /** It is no constant, so the JIT leaves the other engine out of this one's code. */
  private static final String TRACKED_FIELD = "tracked";

  private FastEntry() {}

  /** Returns a handle that tries the light twin, and then the tracked entry point. */
  static MethodHandle define(LightTwin light, MethodHandle tracked, AtomicMethod method) {
    MethodType type = tracked.type();
    String name = TwinClass.newName(light.method());
    ClassWriter writer = TwinClass.newWriter(name, null, null);
    // They are set before any code reads them, and the JIT takes them for constants.
    int access = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_FINAL;
    writer.visitField(access, METHOD_FIELD, METHOD, null, null);
    writer.visitField(access, HANDLE_FIELD, HANDLE, null, null);
    writer.visitField(Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC, TRACKED_FIELD, HANDLE, null, null);
    stub(name, type).accept(writer);
    Class<?> defined =
        Classes.defineNestmate(
            light.method().declaring().type(),
            Objects.requireNonNull(TwinClass.toBytes(name, writer)));
    Memory.putReference(
        defined,
        Symbols.fieldOffset(defined, METHOD_FIELD, METHOD, true, true),
        new FastMethod(method));
    Memory.putReference(
        defined, Symbols.fieldOffset(defined, HANDLE_FIELD, HANDLE, true, true), light.handle());
    Memory.putReference(
        defined, Symbols.fieldOffset(defined, TRACKED_FIELD, HANDLE, true, true), tracked);
    Memory.releaseFence();
    return Twin.find(defined, Signatures.FAST_ENTRY, type);
  }

  private static MethodNode stub(String self, MethodType type) {
    String descriptor = type.toMethodDescriptorString();
    Type[] parameters = Type.getArgumentTypes(descriptor);
    Type result = Type.getReturnType(descriptor);
    int token = Signatures.slotsWithReceiver(descriptor) - 1;
    int tries = token + 2;
    LabelNode top = new LabelNode();
    LabelNode start = new LabelNode();
    LabelNode end = new LabelNode();
    LabelNode lost = new LabelNode();
    LabelNode handler = new LabelNode();
    LabelNode again = new LabelNode();
    Code code = new Code();

    constant(code, self, METHOD_FIELD, METHOD)
        .call(StackRoom.NAME, StackRoom.FOR_ROLLBACK, "(" + Signatures.OBJECT + ")V");
    code.push(0).local(Opcodes.ISTORE, tries);
    constant(code, self, METHOD_FIELD, METHOD)
        .call(ATTEMPTS, "begin", "(" + METHOD + ")J")
        .local(Opcodes.LSTORE, token);
    code.add(top)
        .local(Opcodes.LLOAD, token)
        .constant(SequenceLock.REFUSED)
        .op(Opcodes.LCMP)
        .jump(Opcodes.IFNE, start);
    constant(code, self, TRACKED_FIELD, HANDLE)
        .loadAll(parameters)
        .callVirtual("java/lang/invoke/MethodHandle", "invokeExact", descriptor)
        .op(result.getOpcode(Opcodes.IRETURN));

    constant(code.add(start), self, HANDLE_FIELD, HANDLE)
        .loadAll(parameters)
        .local(Opcodes.LLOAD, token);
    code.callVirtual(
        "java/lang/invoke/MethodHandle",
        "invokeExact",
        type.appendParameterTypes(long.class).toMethodDescriptorString());
    code.local(Opcodes.LLOAD, token)
        .call(ATTEMPTS, "mayCommit", "(J)Z")
        .add(end)
        .jump(Opcodes.IFEQ, lost);
    constant(code.local(Opcodes.LLOAD, token), self, METHOD_FIELD, METHOD); // result, token, method
    code.call(ATTEMPTS, "commit", "(J" + METHOD + ")V").op(result.getOpcode(Opcodes.IRETURN));

    code.add(lost)
        .op(
            result.getSize() == 0
                ? Opcodes.NOP
                : result.getSize() == 1 ? Opcodes.POP : Opcodes.POP2)
        .op(Opcodes.ACONST_NULL);
    // The JIT compiles no method in which a jump leads to a handler.
    code.jump(Opcodes.GOTO, again)
        .add(handler)
        .op(Opcodes.NOP)
        .add(again)
        .local(Opcodes.LLOAD, token); // thrown or null, token
    constant(code, self, METHOD_FIELD, METHOD)
        .add(new IincInsnNode(tries, 1))
        .local(Opcodes.ILOAD, tries);
    code.call(ATTEMPTS, "beginAgain", "(Ljava/lang/Throwable;J" + METHOD + "I)J")
        .local(Opcodes.LSTORE, token)
        .jump(Opcodes.GOTO, top);

    MethodNode stub =
        new MethodNode(
            Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, Signatures.FAST_ENTRY, descriptor, null, null);
    stub.instructions = code.instructions();
    stub.tryCatchBlocks.add(new TryCatchBlockNode(start, end, handler, null));
    return stub;
  }

  private static Code constant(Code code, String owner, String field, String type) {
    return code.add(new FieldInsnNode(Opcodes.GETSTATIC, owner, field, type));
  }
}
