package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.jdk.Classes;
import java.util.HashSet;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * One call of a small method, which is traced as if its code stood in the loop. The call stays a
 * call unless the method reads a node in a way that needs the search's barriers.
 */
public final class Helper {
  private static final int LONGEST = 100;

  public final MethodInsnNode call;
  public final MethodInfo method;

  /** This call's own copy of the code. */
  public final MethodNode code;

  /** The instructions of that which some path comes to. */
  public final Set<AbstractInsnNode> reached = new HashSet<>();

  /** Whether a subclass could replace the method. */
  public final boolean mayBeOverridden;

  /** Whether the code has to be copied into the loop. */
  public boolean isInlined;

  final Flow flow;

  /** The instructions that are not bound to throw. */
  final Set<AbstractInsnNode> returning;

  private Helper(MethodInsnNode call, MethodInfo method, MethodNode code) {
    this.call = call;
    this.method = method;
    this.code = code;
    mayBeOverridden = call.getOpcode() == Opcodes.INVOKEVIRTUAL && !method.cannotBeOverridden();
    flow = new Flow(code.instructions);
    returning = flow.towardsReturn();
  }

  static Helper of(MethodInsnNode call, Class<?> caller) throws NotASearch {
    MethodInfo method =
        Members.usedMethod(caller, Members.tryLoad(caller, call.owner), call.name, call.desc);
    MethodInfo.Source source =
        method == null || method.declaring().isPlatform() ? null : method.source();
    if (method != null && method.declaring().isPlatform()) {
      throw new NotASearch("it calls " + method + " of the JDK, which is no ordering comparison");
    }
    if (call.getOpcode() == Opcodes.INVOKEINTERFACE
        || (method != null && method.is(Opcodes.ACC_ABSTRACT))) {
      throw new NotASearch("it calls " + call.name + ", which is abstract or an interface's");
    }
    if (method == null
        || source == null
        || method.isConstructor()
        || method.isStatic() != (call.getOpcode() == Opcodes.INVOKESTATIC)) {
      throw new NotASearch("it calls " + call.name + ", which is no getter and no comparison");
    }
    if (method.is(Opcodes.ACC_SYNCHRONIZED)
        || method.member().isAtomic()
        || method.member().isUntracked()) {
      throw new NotASearch(
          "it calls " + call.name + ", which is atomic, synchronized or untracked");
    }
    if (source.code.instructions.size() > LONGEST || !source.code.tryCatchBlocks.isEmpty()) {
      throw new NotASearch("it calls " + call.name + ", which is long or catches exceptions");
    }
    return new Helper(call, method, source.code);
  }

  /** Checks that the code would mean the same in {@code host}, bar the given reads of nodes. */
  void requireMovableTo(Class<?> host, Set<AbstractInsnNode> nodeReads) throws NotASearch {
    Class<?> home = method.declaring().type();
    boolean movable =
        Members.sharePackage(host, home)
            && (!method.isStatic() || Classes.isInitialized(home) || hasNoInitialiser(home));
    for (AbstractInsnNode instruction : reached) {
      movable &= home == host || nodeReads.contains(instruction) || mayUse(host, instruction);
    }
    if (!movable) {
      throw new NotASearch(
          "it reads nodes in "
              + method
              + ", which is in another package, uses private members or is not initialised");
    }
  }

  private static boolean hasNoInitialiser(Class<?> type) {
    return type.getSuperclass() == Object.class
        && ClassInfo.of(type).method("<clinit>", "()V") == null;
  }

  private static boolean mayUse(Class<?> host, AbstractInsnNode instruction) {
    if (instruction instanceof FieldInsnNode access) {
      Class<?> owner = Members.tryLoad(host, access.owner);
      return Members.usedField(host, owner, access.name, access.desc) != null;
    }
    return !(instruction instanceof MethodInsnNode used)
        || (used.getOpcode() != Opcodes.INVOKESPECIAL
            && Members.usedMethod(host, Members.tryLoad(host, used.owner), used.name, used.desc)
                != null);
  }
}
