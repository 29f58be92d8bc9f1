package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** An instruction that reads a field of an object, directly or through a getter. */
public final class NodeRead {
  /** What the field is to a search, judging by its type. */
  public enum Role {
    /** It leads to another node. */
    LINK,
    /** It is an array of links, as in a skip list. */
    LINKS,
    /** The read is of an element of that array. */
    ELEMENT,
    KEY
  }

  public final FieldInfo field;
  public final Role role;

  /** The class that the instruction names. */
  public final String owner;

  /** Whether the instruction calls a getter that a subclass could replace. */
  public final boolean mayBeOverridden;

  /** The type of the nodes that a link leads to. */
  final Class<?> target;

  private NodeRead(
      FieldInfo field, Role role, String owner, boolean mayBeOverridden, Class<?> target) {
    this.field = field;
    this.role = role;
    this.owner = owner;
    this.mayBeOverridden = mayBeOverridden;
    this.target = target;
  }

  /** Returns what the instruction reads, or null if it does anything else. */
  static @Nullable NodeRead of(AbstractInsnNode instruction, Class<?> host) {
    if (instruction instanceof FieldInsnNode access && access.getOpcode() == Opcodes.GETFIELD) {
      return of(access, host, access.owner, false);
    }
    if (!(instruction instanceof MethodInsnNode call)
        || call.itf
        || Type.getArgumentCount(call.desc) != (call.getOpcode() == Opcodes.INVOKESTATIC ? 1 : 0)) {
      return null;
    }
    Class<?> owner = Members.tryLoad(host, call.owner);
    MethodInfo getter = Members.usedMethod(host, owner, call.name, call.desc);
    FieldInsnNode access = getter == null ? null : fieldReturnedBy(getter);
    if (getter == null
        || access == null
        || (getter.isStatic() && !access.owner.equals(call.owner))) {
      return null;
    }
    boolean virtual = call.getOpcode() == Opcodes.INVOKEVIRTUAL && !getter.cannotBeOverridden();
    return of(access, getter.declaring().type(), call.owner, virtual);
  }

  NodeRead asElement() {
    return new NodeRead(field, Role.ELEMENT, owner, false, target);
  }

  private static @Nullable NodeRead of(
      FieldInsnNode access, Class<?> host, String owner, boolean mayBeOverridden) {
    FieldInfo field =
        Members.usedField(host, Members.tryLoad(host, access.owner), access.name, access.desc);
    if (field == null || field.isStatic()) {
      return null;
    }
    Class<?> declaring = field.declaring().type();
    boolean array = access.desc.startsWith("[L");
    Type type = Type.getType(array ? access.desc.substring(1) : access.desc);
    Class<?> target =
        type.getSort() == Type.OBJECT ? Members.tryLoad(declaring, type.getInternalName()) : null;
    return target != null && declaring.isAssignableFrom(target)
        ? new NodeRead(field, array ? Role.LINKS : Role.LINK, owner, mayBeOverridden, target)
        : new NodeRead(field, Role.KEY, owner, mayBeOverridden, declaring);
  }

  private static @Nullable FieldInsnNode fieldReturnedBy(MethodInfo method) {
    if (method.declaring().isPlatform()
        || method.is(Opcodes.ACC_SYNCHRONIZED)
        || method.member().isUntracked()
        || method.member().isAtomic()) {
      return null;
    }
    List<AbstractInsnNode> code = instructionsOf(method);
    return code.size() == 3
            && code.get(0) instanceof VarInsnNode load
            && load.var == 0
            && code.get(1) instanceof FieldInsnNode access
            && access.getOpcode() == Opcodes.GETFIELD
            && code.get(2).getOpcode() != Opcodes.ATHROW
        ? access
        : null;
  }

  /** Returns a method's instructions without labels and line numbers; none if it has no code. */
  static List<AbstractInsnNode> instructionsOf(MethodInfo method) {
    List<AbstractInsnNode> real = new ArrayList<>();
    MethodInfo.Source source = method.source();
    if (source != null) {
      for (AbstractInsnNode instruction : source.code.instructions) {
        if (instruction.getOpcode() >= 0) {
          real.add(instruction);
        }
      }
    }
    return real;
  }
}
