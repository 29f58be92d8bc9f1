package io.optimist.stm.internal.checker.model;

import io.optimist.stm.internal.checker.flow.Memory;
import io.optimist.stm.internal.checker.flow.Step;
import io.optimist.stm.internal.checker.heap.HeapObject;
import io.optimist.stm.internal.checker.heap.Ownership;
import io.optimist.stm.internal.checker.heap.Part;
import io.optimist.stm.internal.checker.heap.Refs;
import io.optimist.stm.internal.checker.program.FieldInfo;
import io.optimist.stm.internal.checker.program.MethodInfo;
import io.optimist.stm.internal.checker.program.Program;
import io.optimist.stm.internal.checker.program.Roles;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** What each instruction does. */
final class Interpreter {
  private final Program program;
  private final Roles roles;
  private final Usage usage;
  private final Instances instances;
  private final Dispatch dispatch;
  private final LibraryCalls library;
  private final Map<FieldInsnNode, Optional<FieldInfo>> fields = new HashMap<>();

  Interpreter(Program program, Roles roles, Usage usage, Instances instances) {
    this.program = program;
    this.roles = roles;
    this.usage = usage;
    this.instances = instances;
    dispatch = new Dispatch(program, roles, instances);
    library =
        new LibraryCalls(program, instances, dispatch, new Hazards(program, usage, instances));
  }

  Refs execute(Step step) {
    AbstractInsnNode node = step.instruction().node;
    List<Refs> operands = step.operands();
    int opcode = node.getOpcode();
    if (node instanceof FieldInsnNode access) {
      return accessField(step, access, operands);
    } else if (node instanceof MethodInsnNode call) {
      return call(step, call, operands);
    } else if (node instanceof InvokeDynamicInsnNode site) {
      return callDynamic(step, site, operands);
    } else if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
      step.memory().access(operands.get(0), Part.ELEMENTS, false);
      return opcode == Opcodes.AALOAD ? instances.elements(step, operands.get(0)) : new Refs();
    } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      step.memory().access(operands.get(0), Part.ELEMENTS, true);
      overwrite(step, operands.get(0), Part.ELEMENTS, operands);
      return new Refs();
    }
    switch (opcode) {
      case Opcodes.ARETURN -> {
        Type returned = Type.getReturnType(step.method().descriptor());
        step.returns(step.memory().settle(instances.cast(step, operands.get(0), returned)));
      }
      case Opcodes.MONITORENTER -> {
        Hazards.synchronize(step, operands.get(0), "writes under a shared monitor");
        step.countLock(1);
      }
      case Opcodes.MONITOREXIT -> step.countLock(-1);
      default -> {}
    }
    return switch (opcode) {
      case Opcodes.NEW ->
          instances.catalogue.isValue(typeOf(node).getInternalName())
              ? new Refs()
              : Refs.of(instances.create(step, typeOf(node).getInternalName()));
      case Opcodes.NEWARRAY -> newArray(step, "[", 1);
      case Opcodes.ANEWARRAY -> newArray(step, "[" + typeOf(node).getDescriptor(), 1);
      case Opcodes.MULTIANEWARRAY ->
          newArray(
              step, ((MultiANewArrayInsnNode) node).desc, ((MultiANewArrayInsnNode) node).dims);
      case Opcodes.CHECKCAST -> instances.cast(step, operands.get(0), typeOf(node));
      default -> new Refs();
    };
  }

  private static Type typeOf(AbstractInsnNode node) {
    return Type.getObjectType(((TypeInsnNode) node).desc);
  }

  private static Refs newArray(Step step, String type, int dimensions) {
    Refs array = Refs.of(step.memory().allocate(type, type, HeapObject.Kind.EXACT, null));
    if (dimensions > 1) {
      step.memory().store(array, Part.ELEMENTS, newArray(step, type.substring(1), dimensions - 1));
    }
    return array;
  }

  private Refs accessField(Step step, FieldInsnNode access, List<Refs> operands) {
    int opcode = access.getOpcode();
    boolean writes = opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC;
    Refs holders = opcode <= Opcodes.PUTSTATIC ? step.memory().statics() : operands.get(0);
    FieldInfo field =
        fields
            .computeIfAbsent(access, unused -> Optional.ofNullable(program.resolve(access)))
            .orElse(null);
    if (field == null || !roles.isFollowed(field.owner().name())) {
      return writes
          ? new Refs()
          : instances
              .foreign(step, access, Type.getType(access.desc))
              .map(ref -> ref.with(Ownership.SHARED));
    }
    if (!field.isUntracked() && !field.is(Opcodes.ACC_FINAL | Opcodes.ACC_VOLATILE)) {
      step.memory().access(holders, field, writes);
    } else if (writes && !field.isUntracked() && field.is(Opcodes.ACC_VOLATILE)) {
      Hazards.writeVolatile(step, holders, field);
    }
    if (Type.getType(access.desc).getSort() < Type.ARRAY) {
      return new Refs();
    } else if (writes) {
      overwrite(step, holders, field, operands);
      return new Refs();
    }
    return usage.isInjected(field)
        ? instances.injected(step, field, Type.getType(access.desc))
        : step.memory().load(holders, field);
  }

  private void overwrite(Step step, Refs holders, Object slot, List<Refs> operands) {
    Memory memory = step.memory();
    int last = operands.size() - 1;
    if (step.mode().isTracked()) {
      memory.unlink(memory.load(holders.filter(holder -> holder.ownership().isShared()), slot));
    }
    memory.store(holders, slot, operands.get(last));
    memory.retain(holders, last);
    instances.keep(operands.get(last));
  }

  private Refs call(Step step, MethodInsnNode call, List<Refs> operands) {
    String signature = call.name + call.desc;
    if (call.owner.equals(Roles.STM)) {
      return callStm(step, call, operands);
    } else if (call.getOpcode() == Opcodes.INVOKESTATIC) {
      MethodInfo target = dispatch.target(call.owner, signature);
      return target == null
          ? library.call(step, call, new Refs(), operands)
          : dispatch.call(step, target, null, operands);
    }
    List<Refs> arguments = operands.subList(1, operands.size());
    Refs unknown = new Refs();
    Refs result =
        step.oneOf(
            operands.get(0),
            receiver -> {
              Refs returned = dispatch.callVirtual(step, call, receiver, arguments);
              if (returned == null) {
                unknown.add(receiver);
              }
              return returned == null ? new Refs() : returned;
            });
    if (!unknown.isEmpty() || (operands.get(0).isEmpty() && !roles.isFollowed(call.owner))) {
      result.addAll(library.call(step, call, unknown, arguments));
    } else if (operands.get(0).isEmpty()) {
      arguments.forEach(instances::keep);
    }
    return result;
  }

  private Refs callStm(Step step, MethodInsnNode call, List<Refs> operands) {
    Refs result = new Refs();
    if (Roles.runsBlocks(call)) {
      for (Refs operand : operands) {
        Refs blocks =
            operand.plus(
                instances.elements(
                    step, operand.filter(ref -> ref.object().type().startsWith("["))));
        result.addAll(dispatch.callBack(step, blocks, new Refs(), Dispatch.Manner.BLOCK));
      }
    } else if (call.name.startsWith("after")) {
      dispatch.callBack(
          step, operands.get(operands.size() - 1), new Refs(), Dispatch.Manner.DETACHED);
    }
    return result;
  }

  private Refs callDynamic(Step step, InvokeDynamicInsnNode site, List<Refs> operands) {
    MethodInfo body = step.method().lambdaMadeBy(site);
    if (body == null) {
      if (site.name.startsWith("makeConcat")) {
        operands.forEach(operand -> library.print(step, operand));
      }
      return new Refs();
    }
    HeapObject.Lambda code = new HeapObject.Lambda(body, site.name, operands.size());
    String type = Type.getReturnType(site.desc).getInternalName();
    Refs lambda = Refs.of(step.memory().allocate(type, type, HeapObject.Kind.EXACT, code));
    for (int at = 0; at < operands.size(); at++) {
      step.memory().store(lambda, at, step.memory().settle(operands.get(at)));
    }
    return lambda;
  }
}
