package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.runtime.search.SearchStrategy;
import java.util.HashSet;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Guesses whether a method only searches, for policies that must know before it runs. It cannot see
 * what a key's {@code compareTo} will do, so the runtime restarts a method that proves it wrong.
 */
public final class SearchOnly {
  private static final int MOST_METHODS = 16;
  private static final Set<String> QUESTIONS =
      Set.of(
          "compareTo",
          "compare",
          "equals",
          "requireNonNull",
          "getClass",
          "valueOf",
          "signum",
          "isNull",
          "nonNull");

  private final Set<MethodInfo> seen = new HashSet<>();
  private boolean searches;

  private SearchOnly() {}

  /** Returns whether the method and its helpers hold a search loop and no write. */
  public static boolean onlySearches(MethodInfo method) {
    SearchOnly walk = new SearchOnly();
    return SearchStrategy.CURRENT.relaxes() && walk.writesNothing(method) && walk.searches;
  }

  private boolean writesNothing(MethodInfo method) {
    if (!seen.add(method) || method.member().isUntracked()) {
      return true;
    }
    MethodInfo.Source source = seen.size() > MOST_METHODS ? null : method.source();
    if (source == null || method.is(Opcodes.ACC_SYNCHRONIZED)) {
      return false;
    }
    for (AbstractInsnNode instruction : source.code.instructions) {
      if (instruction instanceof MethodInsnNode call
          ? !isQuiet(call, method)
          : writes(instruction)) {
        return false;
      }
    }
    // Gives a loop at the very start an edge to be entered by, as its twin will have.
    source.code.instructions.insert(new InsnNode(Opcodes.NOP));
    searches |= !SearchLoops.in(method, source.code).isEmpty();
    return true;
  }

  private boolean isQuiet(MethodInsnNode call, MethodInfo caller) {
    if (QUESTIONS.contains(call.name)
        || Comparisons.isUnboxing(call)
        || call.name.equals("<init>")) {
      return true;
    }
    Class<?> owner = Members.tryLoad(caller.declaring().type(), call.owner);
    MethodInfo callee = Members.resolveMethod(owner, call.name, call.desc);
    return callee != null && !callee.declaring().isPlatform() && writesNothing(callee);
  }

  private static boolean writes(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    return opcode == Opcodes.PUTFIELD
        || opcode == Opcodes.PUTSTATIC
        || opcode == Opcodes.MONITORENTER
        || (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE);
  }
}
