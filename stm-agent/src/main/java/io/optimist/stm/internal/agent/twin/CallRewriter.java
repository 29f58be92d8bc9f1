package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.UntwinnableException;
import io.optimist.stm.internal.agent.bytecode.Values;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.Rights;
import io.optimist.stm.internal.jdk.Classes;
import java.lang.reflect.Modifier;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/** Replaces calls, object creation and privileged constants with sites. */
final class CallRewriter {
  private final Draft draft;
  private final WideCalls wide;

  CallRewriter(Draft draft, WideCalls wide) {
    this.draft = draft;
    this.wide = wide;
  }

  void rewrite(MethodInsnNode call, Frame<BasicValue> frame) throws UntwinnableException {
    boolean hasReceiver = call.getOpcode() != Opcodes.INVOKESTATIC;
    int arguments = Type.getArgumentCount(call.desc);
    boolean onSelf = hasReceiver && Values.SELF.equals(Values.under(arguments, frame));
    String descriptor = draft.descriptorOfTwin(call.name, call.desc, hasReceiver);
    boolean isLocal = draft.local.contains(call);
    int firstSite = draft.sites.size();
    Code code = draft.pushContext(wide.pack(call.desc));
    if (CallerRewriter.asksForCaller(call, draft)) {
      code = new Code().load(draft.caller);
    } else if (call instanceof OwnCall own) {
      code.add(draft.site(own.kind, call, descriptor));
    } else if (!call.name.equals("<init>")) {
      Site.Kind kind = isLocal ? Site.Kind.LOCAL : onSelf ? Site.Kind.CALL_ON_SELF : Site.Kind.CALL;
      code = draft.shortened(call, code.add(draft.site(kind, call, descriptor)));
    } else if (!onSelf) {
      Site.Kind kind = isLocal ? Site.Kind.LOCAL : Site.Kind.CREATE;
      code = draft.shortened(call, code.add(draft.site(kind, call, descriptor)));
      replacePlaceholders(code, frame, arguments);
    } else if (call.owner.equals("java/lang/Object")) {
      code = new Code().op(Opcodes.POP);
    } else {
      draft.chainedConstructors.add(call);
      code.add(draft.site(Site.Kind.CHAIN, call, descriptor)).op(Opcodes.POP);
    }
    for (Site site : draft.sites.subList(firstSite, draft.sites.size())) {
      site.freshArguments = draft.freshness.freshArguments(call, frame);
      site.onlySteps = draft.steppedIterators.contains(call) && leavesOnlyResult(call, frame);
    }
    draft.replace(call, code);
  }

  /** The object comes into being with its constructor call. Until then null stands in for it. */
  void rewriteNew(TypeInsnNode creation) {
    Class<?> type = Members.tryLoad(draft.host, creation.desc);
    Code code = new Code();
    if (type == null
        || !Classes.isInitialized(type)
        || Modifier.isAbstract(type.getModifiers())
        || !Rights.mayName(draft.host, type)) {
      code.add(draft.site(Site.Kind.CLASS, creation, "()" + Signatures.OBJECT)).op(Opcodes.POP);
    }
    draft.replace(creation, draft.shortened(creation, code.op(Opcodes.ACONST_NULL)));
  }

  void rewrite(InvokeDynamicInsnNode call) {
    String descriptor = draft.descriptorOfTwin("", call.desc, false);
    Code code = draft.pushContext(wide.pack(call.desc));
    code.add(draft.site(Site.Kind.DYNAMIC, call, descriptor));
    draft.replace(call, draft.shortened(call, code));
  }

  void rewrite(LdcInsnNode load) {
    if (load.cst instanceof Handle || load.cst instanceof ConstantDynamic) {
      String type =
          load.cst instanceof ConstantDynamic constant
              ? constant.getDescriptor()
              : Signatures.OBJECT;
      String descriptor = Signatures.erase("()" + type, false);
      draft.replace(load, new Code().add(draft.site(Site.Kind.CONSTANT, load, descriptor)));
    }
  }

  /** With the new object on top of the stack, puts it wherever its placeholder was copied to. */
  private static void replacePlaceholders(Code code, Frame<BasicValue> frame, int arguments)
      throws UntwinnableException {
    BasicValue placeholder = Values.under(arguments, frame);
    for (int slot = 0; slot < frame.getLocals(); slot++) {
      if (placeholder.equals(frame.getLocal(slot))) {
        code.op(Opcodes.DUP).store(slot);
      }
    }
    int remaining = frame.getStackSize() - arguments - 1;
    int copies = 0;
    while (copies < remaining && placeholder.equals(frame.getStack(remaining - 1 - copies))) {
      copies++;
      code.op(Opcodes.SWAP).op(Opcodes.POP); // placeholder, object -> object
    }
    for (int slot = 0; slot < remaining - copies; slot++) {
      if (placeholder.equals(frame.getStack(slot))) {
        throw new UntwinnableException("it buries an unconstructed object in the operand stack");
      }
    }
    for (int copy = 1; copy < copies; copy++) {
      code.op(Opcodes.DUP);
    }
    if (copies == 0) {
      code.op(Opcodes.POP);
    }
  }

  /** Returns whether the call's result will be on top of the stack, and in no other place. */
  private static boolean leavesOnlyResult(MethodInsnNode call, Frame<BasicValue> frame) {
    if (!call.name.equals("<init>")) {
      return Type.getReturnType(call.desc).getSort() == Type.OBJECT;
    }
    int arguments = Type.getArgumentCount(call.desc);
    return frame.getStackSize() == arguments + 2
        && frame.getStack(0).equals(frame.getStack(1))
        && !isInVariable(frame.getStack(0), frame);
  }

  private static boolean isInVariable(BasicValue value, Frame<BasicValue> frame) {
    for (int slot = 0; slot < frame.getLocals(); slot++) {
      if (value.equals(frame.getLocal(slot))) {
        return true;
      }
    }
    return false;
  }
}
