package io.optimist.stm.internal.checker.rules;

import io.optimist.stm.internal.checker.flow.Activation;
import io.optimist.stm.internal.checker.flow.Event;
import io.optimist.stm.internal.checker.heap.HeapObject;
import io.optimist.stm.internal.checker.heap.Ownership;
import io.optimist.stm.internal.checker.heap.Ref;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.jdk.JdkTypes;
import io.optimist.stm.internal.checker.model.Analysis;
import io.optimist.stm.internal.checker.program.ClassInfo;
import io.optimist.stm.internal.checker.program.FieldInfo;
import io.optimist.stm.internal.checker.program.Instruction;
import io.optimist.stm.internal.checker.program.MethodInfo;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;

/** The state that transactions write. */
final class TransactionalState {
  private static final int WRAPPER_DEPTH = 2;

  private final Analysis analysis;

  /** For each object and slot, whether every write is made under a lock. */
  private final Map<HeapObject, Map<Object, Boolean>> written = new HashMap<>();

  TransactionalState(Analysis analysis) {
    this.analysis = analysis;
    for (Activation activation : analysis.activations()) {
      for (Event event : activation.events()) {
        if (event instanceof Event.Write write && !isExempt(write, activation.method())) {
          written
              .computeIfAbsent(write.object(), unused -> new LinkedHashMap<>())
              .merge(write.slot(), write.locked(), Boolean::logicalAnd);
        }
      }
    }
  }

  private static boolean isExempt(Event.Write write, MethodInfo writer) {
    FieldInfo field = fieldOf(write.object(), write.slot());
    return field != null
        && (field.isUntracked() || (field == write.slot() && isLazyCache(field, writer)));
  }

  /** An otherwise immutable object may fill a field on first use, and no undo empties it. */
  private static boolean isLazyCache(FieldInfo field, MethodInfo writer) {
    List<Instruction> body = writer.body();
    return writer.owner() == field.owner()
        && !writer.isAtomic()
        && writer.descriptor().matches("\\(\\)[^V].*")
        && body.size() > 1
        && body.get(0).node instanceof FieldInsnNode first
        && first.name.equals(field.name())
        && body.get(1).node instanceof JumpInsnNode test
        && Set.of(Opcodes.IFEQ, Opcodes.IFNE, Opcodes.IFNULL, Opcodes.IFNONNULL)
            .contains(test.getOpcode())
        && field.owner().fields().stream()
            .allMatch(each -> each == field || each.is(Opcodes.ACC_FINAL | Opcodes.ACC_STATIC));
  }

  /**
   * Returns whether the access can meet a transaction's write. A lock on both sides prevents it.
   */
  boolean races(Event.Access access) {
    Boolean locked = written.getOrDefault(access.object(), Map.of()).get(access.slot());
    return locked != null && !(locked && access.locked());
  }

  /** Returns whether transactions write what is accessed, or the same field of another object. */
  boolean mayChange(Event.Access access) {
    return races(access)
        || (access.slot() instanceof FieldInfo
            && written.values().stream().anyMatch(slots -> slots.containsKey(access.slot())));
  }

  /** A slot of an object. */
  record Location(HeapObject object, Object slot) {
    @Nullable FieldInfo field() {
      return fieldOf(object, slot);
    }

    @Override
    public String toString() {
      if (slot instanceof FieldInfo) {
        return slot.toString();
      }
      String kind =
          object.type().startsWith("[")
              ? "array"
              : object.type().equals(JdkTypes.OBJECT)
                  ? "object"
                  : ClassInfo.simpleName(object.type());
      return object.field() == null ? "a shared " + kind : "the " + kind + " in " + object.field();
    }
  }

  private static @Nullable FieldInfo fieldOf(HeapObject object, Object slot) {
    return slot instanceof FieldInfo field ? field : object.field();
  }

  /**
   * Returns written state that whoever gets the result can use, if there is any.
   *
   * @param deep whether to look at what the result holds too
   */
  Optional<Location> exposedBy(Refs result, boolean deep) {
    Refs level = result;
    for (int depth = deep ? WRAPPER_DEPTH : 0; depth >= 0; depth--) {
      level = level.filter(this::isOpen);
      for (Ref ref : level) {
        if (ref.ownership() == Ownership.SHARED && written.containsKey(ref.object())) {
          return written.get(ref.object()).keySet().stream()
              .findFirst()
              .map(slot -> new Location(ref.object(), slot));
        }
      }
      level = level.flatMap(this::parts);
    }
    return Optional.empty();
  }

  private Refs parts(Ref ref) {
    if (ref.ownership() == Ownership.SHARED) {
      return analysis.heap().contents(ref).map(part -> part.with(Ownership.SHARED));
    }
    ClassInfo type = isOwnClass(ref) ? analysis.program().find(ref.object().type()) : null;
    // The code of a concealed class is judged line by line, as a lambda's is.
    return ref.ownership().isUnpublished() && (type == null || !type.isConcealed())
        ? analysis.heap().contents(ref)
        : new Refs();
  }

  private boolean isOpen(Ref ref) {
    return ref.object().lambda() == null && analysis.roles().isOpenToTouch(ref.object().type());
  }

  private boolean isOwnClass(Ref ref) {
    return analysis.roles().isFollowed(ref.object().type());
  }
}
