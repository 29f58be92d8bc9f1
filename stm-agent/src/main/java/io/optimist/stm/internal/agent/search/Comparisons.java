package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Tells which calls put two values in order. */
final class Comparisons {
  private static final Set<String> BOXES =
      Set.of(
          "java/lang/Byte",
          "java/lang/Character",
          "java/lang/Short",
          "java/lang/Integer",
          "java/lang/Long",
          "java/lang/Float",
          "java/lang/Double");

  private static final Set<String> NARROW_BOXES =
      Set.of("java/lang/Byte", "java/lang/Character", "java/lang/Short");

  private Comparisons() {}

  /** Returns whether the call is {@code a.compareTo(b)} or the like. */
  static boolean isOnOperand(MethodInsnNode call) {
    return call.getOpcode() != Opcodes.INVOKESTATIC
        && returnsInt(call, 1)
        && (call.name.equals("compareTo") || call.name.equals("compareToIgnoreCase"));
  }

  /** Returns whether the call is {@code compare(a, b)}, or a helper that chooses such a call. */
  static boolean isOnTwoArguments(MethodInsnNode call, Class<?> host) {
    if (!returnsInt(call, 2)) {
      return false;
    }
    Class<?> owner = Members.tryLoad(host, call.owner);
    if (owner == null) {
      return false;
    }
    if (isNumeric(call)
        || (call.name.equals("compare") && Comparator.class.isAssignableFrom(owner))) {
      return true;
    }
    MethodInfo helper = Members.usedMethod(host, owner, call.name, call.desc);
    return helper != null
        && helper.cannotBeOverridden()
        && !helper.declaring().isPlatform()
        && onlyChoosesAComparison(helper);
  }

  static boolean isNumeric(MethodInsnNode call) {
    return (call.name.equals("compare") || isOnOperand(call)) && BOXES.contains(call.owner);
  }

  /** Returns whether a numeric comparison gives -1, 0 or 1. The narrow types give a difference. */
  static boolean givesUnit(MethodInsnNode call) {
    return !NARROW_BOXES.contains(call.owner);
  }

  static boolean isOfObjects(MethodInsnNode call, String name) {
    return call.owner.equals("java/util/Objects") && call.name.equals(name);
  }

  /** Strings are equal just where they compare so. Of other keys that is not promised. */
  static boolean isEqualityOfStrings(MethodInsnNode call) {
    return call.owner.equals("java/lang/String") && call.name.equals("equals");
  }

  static boolean isSign(MethodInsnNode call) {
    return BOXES.contains(call.owner) && call.name.equals("signum");
  }

  static boolean isBoxing(MethodInsnNode call) {
    return BOXES.contains(call.owner) && call.name.equals("valueOf") && call.desc.charAt(2) == ')';
  }

  /** Returns whether the call unboxes a key or a probe without changing its place in the order. */
  static boolean isUnboxing(MethodInsnNode call) {
    return BOXES.contains(call.owner)
        && Type.getArgumentCount(call.desc) == 0
        && call.name.equals(Type.getReturnType(call.desc).getClassName() + "Value")
        && call.owner.regionMatches(true, "java/lang/".length(), call.name, 0, 3);
  }

  private static boolean returnsInt(MethodInsnNode call, int arguments) {
    return call.desc.endsWith(")I") && Type.getArgumentCount(call.desc) == arguments;
  }

  /** Such a helper chooses a comparator by a null test, and computes nothing of its own. */
  private static boolean onlyChoosesAComparison(MethodInfo helper) {
    List<AbstractInsnNode> code = NodeRead.instructionsOf(helper);
    boolean compares = false;
    boolean chooses = false;
    for (AbstractInsnNode instruction : code) {
      switch (instruction.getOpcode()) {
        case Opcodes.CHECKCAST,
            Opcodes.GETFIELD,
            Opcodes.GETSTATIC,
            Opcodes.GOTO,
            Opcodes.IRETURN -> {}
        case Opcodes.IFNULL, Opcodes.IFNONNULL -> chooses = true;
        default -> {
          if (instruction instanceof MethodInsnNode call
              && (isOnOperand(call) || (call.name.equals("compare") && returnsInt(call, 2)))) {
            compares = true;
          } else if (!(instruction instanceof VarInsnNode)) {
            return false;
          }
        }
      }
    }
    return compares && chooses;
  }
}
