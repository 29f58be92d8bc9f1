package io.optimist.stm.internal.checker.model;

import io.optimist.stm.internal.checker.program.ClassInfo;
import io.optimist.stm.internal.checker.program.FieldInfo;
import io.optimist.stm.internal.checker.program.MethodInfo;
import io.optimist.stm.internal.checker.program.Program;
import io.optimist.stm.internal.checker.program.Roles;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Which members the text of the inputs mentions, whether that text ever runs or not. */
final class Usage {
  private final Program program;
  private final Roles roles;
  private final Set<String> instantiated = new HashSet<>();
  private final Set<FieldInfo> assigned = new HashSet<>();
  private final Map<String, Set<String>> ownersOfCalls = new HashMap<>();
  private boolean setsLogLevel;

  Usage(Program program, Roles roles) {
    this.program = program;
    this.roles = roles;
    for (ClassInfo type : roles.application()) {
      for (MethodInfo method : type.methods()) {
        if (!method.is(Opcodes.ACC_BRIDGE)) {
          method.code().forEach(instruction -> note(method, instruction));
        }
      }
    }
  }

  private void note(MethodInfo user, AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (opcode == Opcodes.NEW) {
      instantiated.add(((TypeInsnNode) instruction).desc);
    } else if (opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC) {
      Stream.ofNullable(program.resolve((FieldInsnNode) instruction)).forEach(assigned::add);
    } else if (instruction instanceof MethodInsnNode call) {
      String signature = call.name + call.desc;
      boolean recursive =
          call.owner.equals(user.owner().name()) && signature.equals(user.signature());
      if (!recursive && roles.isFollowed(call.owner)) {
        ownersOfCalls.computeIfAbsent(signature, unused -> new HashSet<>()).add(call.owner);
      }
      setsLogLevel |= call.name.equals("setLevel") && call.owner.endsWith("/Logger");
    }
  }

  boolean isInstantiated(ClassInfo type) {
    return instantiated.contains(type.name());
  }

  /** Returns whether the field gets its value from elsewhere, such as by injection. */
  boolean isInjected(FieldInfo field) {
    return !assigned.contains(field)
        && (field.owner().origin() == ClassInfo.Origin.INPUT || field.is(Opcodes.ACC_STATIC));
  }

  boolean isCalled(MethodInfo method) {
    String declaring = method.owner().name();
    return Stream.concat(Stream.of(method), program.overridden(method).stream())
        .flatMap(each -> ownersOfCalls.getOrDefault(each.signature(), Set.of()).stream())
        .anyMatch(
            owner ->
                method.isConstructor()
                    ? owner.equals(declaring)
                    : program.isSubtype(owner, declaring) || program.isSubtype(declaring, owner));
  }

  boolean setsLogLevel() {
    return setsLogLevel;
  }
}
