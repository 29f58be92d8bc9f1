package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Has a caller-sensitive method of the JDK take its caller from the site, not from the stack. */
final class CallerRewriter {
  private static final String CALLER_CLASS = "io/optimist/stm/internal/agent/model/CallerClass";

  private CallerRewriter() {}

  static void takeCaller(Draft draft) {
    if (!draft.method.member().isCallerSensitive()) {
      return;
    }
    for (AbstractInsnNode instruction : draft.code.instructions) {
      if (instruction instanceof MethodInsnNode call && isQuestion(call)) {
        draft.caller = draft.newLocal(1);
        draft.prologue.call(CALLER_CLASS, "take", "()" + Signatures.CLASS).store(draft.caller);
        return;
      }
    }
  }

  static boolean asksForCaller(MethodInsnNode call, Draft draft) {
    return draft.asksForCaller() && isQuestion(call);
  }

  private static boolean isQuestion(MethodInsnNode call) {
    return call.name.equals("getCallerClass")
        && call.owner.equals("jdk/internal/reflect/Reflection");
  }
}
