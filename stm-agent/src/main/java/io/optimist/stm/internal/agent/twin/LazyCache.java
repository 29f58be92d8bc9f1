package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Owner;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * A method that looks like the getter of a lazy cache. It has no parameters, and starts by
 * comparing a field with a constant. If they differ it returns the field, and otherwise it sets it.
 */
final class LazyCache {

  final FieldInfo field;
  final Flow.Edge whenEmpty;

  private LazyCache(FieldInfo field, Flow.Edge whenEmpty) {
    this.field = field;
    this.whenEmpty = whenEmpty;
  }

  /**
   * In the application's own classes a field that is set on first use is mostly state, which a
   * throw has to undo. There it counts only if the object is immutable but for such fields.
   */
  static @Nullable LazyCache in(MethodInfo method, MethodNode code) {
    LazyCache cache = match(method, code);
    return cache == null
            || Owner.of(method.declaring().type()) != Owner.APPLICATION
            || (!cache.field.isStatic() && holdsOnlyCaches(method.declaring()))
        ? cache
        : null;
  }

  private static boolean holdsOnlyCaches(ClassInfo type) {
    List<FieldInfo> mutable = type.mutableInstanceFields();
    for (MethodInfo method : type.methods()) {
      MethodInfo.Source source = hasShapeOfGetter(method) ? method.source() : null;
      LazyCache cache = source == null ? null : match(method, source.code);
      if (cache != null) {
        mutable.remove(cache.field);
      }
    }
    return mutable.isEmpty();
  }

  private static boolean hasShapeOfGetter(MethodInfo method) {
    return method.descriptor().startsWith("()")
        && !method.descriptor().equals("()V")
        && !method.descriptor().equals("()Z")
        && !method.member().isAtomic()
        && !method.declaring().type().isHidden();
  }

  private static @Nullable LazyCache match(MethodInfo method, MethodNode code) {
    if (!hasShapeOfGetter(method)) {
      return null;
    }
    FieldInsnNode read = null;
    AbstractInsnNode test = code.instructions.getFirst();
    for (; test != null && !(test instanceof JumpInsnNode); test = test.getNext()) {
      if (read == null && isRead(test, method)) {
        read = (FieldInsnNode) test;
      } else if (!onlyMoves(test) && test.getOpcode() != Opcodes.LCMP) {
        return null;
      }
    }
    if (read == null || test == null || !testsEquality(test.getOpcode())) {
      return null;
    }
    Flow flow = new Flow(code.instructions);
    boolean jumpsIfEmpty =
        test.getOpcode() == Opcodes.IFNULL
            || test.getOpcode() == Opcodes.IFEQ
            || test.getOpcode() == Opcodes.IF_ICMPEQ;
    Flow.Edge whenEmpty = flow.leaving(test).get(jumpsIfEmpty ? 0 : 1);
    if (!onlyReturns(flow, flow.leaving(test).get(jumpsIfEmpty ? 1 : 0).to, read)
        || !sets(code, read)) {
      return null;
    }
    Class<?> host = method.declaring().type();
    FieldInfo field = Members.resolveField(Members.tryLoad(host, read.owner), read.name, read.desc);
    return field != null
            && field.declaring().type().isAssignableFrom(host)
            && Catalogue.isTracked(field)
            && !field.isVolatile()
            && field.isStatic() == method.isStatic()
            && (field.isStatic() || !storesReceiver(code))
            && (!field.isStatic() || field.declaring().type() == host)
            && field.kind() == FieldInfo.kindOf(method.descriptor().substring(2))
        ? new LazyCache(field, whenEmpty)
        : null;
  }

  private static boolean isRead(AbstractInsnNode instruction, MethodInfo method) {
    return instruction.getOpcode() == (method.isStatic() ? Opcodes.GETSTATIC : Opcodes.GETFIELD);
  }

  private static boolean testsEquality(int opcode) {
    return opcode == Opcodes.IFNULL
        || opcode == Opcodes.IFNONNULL
        || opcode == Opcodes.IFEQ
        || opcode == Opcodes.IFNE
        || opcode == Opcodes.IF_ICMPEQ
        || opcode == Opcodes.IF_ICMPNE;
  }

  /** Constants, variables and casts. */
  static boolean onlyMoves(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    return opcode <= Opcodes.ALOAD
        || instruction instanceof VarInsnNode
        || opcode == Opcodes.DUP
        || opcode == Opcodes.DUP2
        || opcode == Opcodes.CHECKCAST;
  }

  private static boolean onlyReturns(Flow flow, AbstractInsnNode start, FieldInsnNode read) {
    Set<AbstractInsnNode> seen = new HashSet<>();
    for (AbstractInsnNode at = start; seen.add(at); at = flow.leaving(at).get(0).to) {
      if (Flow.isReturn(at)) {
        return true;
      }
      boolean rereads =
          at.getOpcode() == read.getOpcode() && ((FieldInsnNode) at).name.equals(read.name);
      if (!rereads && !onlyMoves(at) && at.getOpcode() != Opcodes.GOTO) {
        return false;
      }
    }
    return false;
  }

  private static boolean sets(MethodNode code, FieldInsnNode read) {
    for (AbstractInsnNode instruction : code.instructions) {
      // Each put follows its get among the opcodes.
      if (instruction.getOpcode() == read.getOpcode() + 1
          && ((FieldInsnNode) instruction).name.equals(read.name)) {
        return true;
      }
    }
    return false;
  }

  private static boolean storesReceiver(MethodNode code) {
    for (AbstractInsnNode instruction : code.instructions) {
      if (instruction instanceof VarInsnNode store
          && store.var == 0
          && store.getOpcode() >= Opcodes.ISTORE) {
        return true;
      }
    }
    return false;
  }
}
