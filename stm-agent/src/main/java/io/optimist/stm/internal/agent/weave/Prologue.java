package io.optimist.stm.internal.agent.weave;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.Outline;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;

/**
 * Puts {@code if (!Entries.takeBypass()) return enter(arguments);} before an atomic method's body.
 * The body stays for the case that no twin can be made of it, when it runs irrevocably.
 */
final class Prologue extends MethodVisitor {
  private static final Handle BOOTSTRAP = Signatures.bootstrap("enter");

  /** The deepest that boxing the arguments takes the stack. */
  private static final int BOXING_STACK = 7;

  private final Outline.Member method;
  private final int index;
  private final boolean hasInvokeDynamic;
  private final Label start = new Label();
  private final Label bodyStart = new Label();
  private boolean hasLine;

  Prologue(MethodVisitor next, Outline.Member method, int index, boolean hasInvokeDynamic) {
    super(Opcodes.ASM9, next);
    this.method = method;
    this.index = index;
    this.hasInvokeDynamic = hasInvokeDynamic;
  }

  @Override
  public void visitCode() {
    super.visitCode();
    super.visitLabel(start);
    boolean hasReceiver = !method.is(Opcodes.ACC_STATIC);
    String erased = Signatures.erase(Signatures.packed(method.descriptor), hasReceiver);
    Type[] parameters = Type.getArgumentTypes(erased);
    Type result = Type.getReturnType(method.descriptor);
    LabelNode body = new LabelNode();
    Code code = new Code().call(Signatures.ENTRIES, "takeBypass", "()Z").jump(Opcodes.IFNE, body);
    if (Signatures.isWide(method.descriptor)) {
      int first = hasReceiver ? 1 : 0;
      code.boxAll(Type.getArgumentTypes(method.descriptor), first).store(first);
    }
    if (hasInvokeDynamic) {
      code.loadAll(parameters).add(new InvokeDynamicInsnNode(method.siteName(), erased, BOOTSTRAP));
    } else {
      code.call("java/lang/invoke/MethodHandles", "lookup", "()" + Signatures.LOOKUP)
          .push(index)
          .boxAll(parameters)
          .call(
              Signatures.BOOTSTRAPS,
              "enterBoxed",
              "(" + Signatures.LOOKUP + "I[" + Signatures.OBJECT + ")" + Signatures.OBJECT)
          .unbox(result);
    }
    if (result.getSort() >= Type.ARRAY) {
      code.cast(result.getInternalName());
    }
    code.op(result.getOpcode(Opcodes.IRETURN)).add(body).instructions().accept(mv);
    if (hasInvokeDynamic) {
      super.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
    }
    super.visitInsn(Opcodes.NOP); // The body may start with a frame of its own.
    super.visitLabel(bodyStart);
  }

  @Override
  public void visitLineNumber(int line, Label label) {
    if (!hasLine) {
      hasLine = true;
      super.visitLineNumber(line, start);
    }
    super.visitLineNumber(line, label);
  }

  /** A breakpoint on the first line stops in the prologue, and should see the arguments. */
  @Override
  public void visitLocalVariable(
      String name, String descriptor, String signature, Label from, Label to, int slot) {
    boolean fromEntry = from.getOffset() == bodyStart.getOffset();
    super.visitLocalVariable(name, descriptor, signature, fromEntry ? start : from, to, slot);
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    int arguments = Signatures.slotsWithReceiver(method.descriptor);
    super.visitMaxs(Math.max(maxStack, Math.max(arguments, BOXING_STACK)), maxLocals);
  }
}
