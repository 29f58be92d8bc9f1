package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Keeps a large method's twin within the JVM's limit. What replaces an instruction moves into a
 * helper, whose call is as short as a field access or a call was. The helper finds the transaction
 * by its thread, since passing it would take two bytes more.
 */
final class Outliner {
  private static final String OUTLINED = "io/optimist/stm/internal/barrier/Outlined";

  /** In the order of the array loads, which is also that of the stores. */
  private static final String[] ELEMENTS = {"I", "J", "F", "D", Signatures.OBJECT, "I", "I", "I"};

  private final Draft draft;
  private final String twinClass;

  /** The helpers' names, by what they do. */
  private final Map<List<Object>, String> names = new HashMap<>();

  Outliner(Draft draft, String twinClass) {
    this.draft = draft;
    this.twinClass = twinClass;
  }

  /** Returns a call of a helper that runs the replacement, or that itself if it is short anyway. */
  Code outline(AbstractInsnNode original, Code replacement) {
    String descriptor = effectOnStack(original);
    if (descriptor == null || replacement.instructions().size() == 1) {
      return replacement;
    }
    List<Object> key = new ArrayList<>(List.of(descriptor));
    for (AbstractInsnNode instruction : replacement.instructions()) {
      describe(instruction, key);
    }
    String name = names.get(key);
    if (name == null) {
      name = "$part" + names.size();
      names.put(key, name);
      draft.helpers.add(helper(name, descriptor, replacement));
    }
    return new Code().call(twinClass, name, descriptor);
  }

  /** The operands go on the stack first, so that the twin's numbering of variables can stay. */
  private MethodNode helper(String name, String descriptor, Code body) {
    MethodNode helper =
        new MethodNode(Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC, name, descriptor, null, null);
    Code start = new Code().loadAll(Type.getArgumentTypes(descriptor));
    start.call(OUTLINED, "transaction", "()" + Signatures.TRANSACTION).store(draft.transaction);
    helper.instructions.add(start.instructions());
    helper.instructions.add(
        body.op(Type.getReturnType(descriptor).getOpcode(Opcodes.IRETURN)).instructions());
    return helper;
  }

  /** Returns it as a descriptor, or null for an instruction that stays where it is. */
  private static @Nullable String effectOnStack(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof FieldInsnNode access) {
      boolean writes = opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC;
      return Signatures.erase(
          writes ? "(" + access.desc + ")V" : "()" + access.desc, opcode >= Opcodes.GETFIELD);
    }
    if (instruction instanceof MethodInsnNode call) {
      String descriptor =
          call.name.equals("<init>") ? call.desc.replace(")V", ")" + Signatures.OBJECT) : call.desc;
      return Signatures.erase(descriptor, opcode != Opcodes.INVOKESTATIC);
    }
    if (instruction instanceof InvokeDynamicInsnNode call) {
      return Signatures.erase(call.desc, false);
    }
    if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
      return "(" + Signatures.OBJECT + "I)" + ELEMENTS[opcode - Opcodes.IALOAD];
    }
    if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      return "(" + Signatures.OBJECT + "I" + ELEMENTS[opcode - Opcodes.IASTORE] + ")V";
    }
    return opcode == Opcodes.NEW ? "()" + Signatures.OBJECT : null;
  }

  private void describe(AbstractInsnNode instruction, List<Object> key) {
    key.add(instruction.getOpcode());
    if (instruction instanceof InvokeDynamicInsnNode call) {
      Site site = draft.sites.get(Site.indexOf(call.name));
      key.add(site.kind);
      // Each invokedynamic of the original is linked on its own.
      if (site.kind == Site.Kind.DYNAMIC) {
        key.add(site);
      } else {
        describe(site.instruction, key);
      }
    } else if (instruction instanceof MethodInsnNode call) {
      key.add(List.of(call.owner, call.name, call.desc));
    } else if (instruction instanceof FieldInsnNode access) {
      key.add(List.of(access.owner, access.name, access.desc));
    } else if (instruction instanceof LdcInsnNode load) {
      key.add(load.cst);
    } else if (instruction instanceof TypeInsnNode use) {
      key.add(use.desc);
    } else if (instruction instanceof IntInsnNode push) {
      key.add(push.operand);
    }
  }
}
