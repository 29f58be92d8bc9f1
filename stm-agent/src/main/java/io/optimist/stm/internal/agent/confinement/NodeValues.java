package io.optimist.stm.internal.agent.confinement;

import io.optimist.stm.internal.agent.bytecode.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;

/**
 * Tells, of each reference in a method, whether it is one of a list's nodes or an array of them.
 */
final class NodeValues extends BasicInterpreter {
  static final BasicValue NODE = Values.tagged("node");

  /** {@code this}, in a class of nodes and in any other. */
  static final BasicValue THIS_NODE = Values.tagged("this node");

  static final BasicValue THIS = Values.tagged("this");
  static final BasicValue NULL = Values.tagged("null");

  /** A node on some paths, and something else on others. */
  static final BasicValue EITHER = Values.tagged("either");

  private final ListCode list;

  NodeValues(ListCode list) {
    super(Opcodes.ASM9);
    this.list = list;
  }

  static boolean isNode(BasicValue value) {
    return NODE.equals(value) || THIS_NODE.equals(value);
  }

  @Override
  public @Nullable BasicValue newValue(@Nullable Type type) {
    if (NULL_TYPE.equals(type)) {
      return NULL;
    }
    return type != null && list.isNode(type) ? NODE : super.newValue(type);
  }

  @Override
  public @Nullable BasicValue newParameterValue(boolean instanceMethod, int local, Type type) {
    if (instanceMethod && local == 0) {
      return list.isNode(type) ? THIS_NODE : THIS;
    }
    return newValue(type);
  }

  @Override
  public BasicValue unaryOperation(AbstractInsnNode instruction, BasicValue value)
      throws AnalyzerException {
    return instruction.getOpcode() == Opcodes.CHECKCAST && !BasicValue.REFERENCE_VALUE.equals(value)
        ? value
        : super.unaryOperation(instruction, value);
  }

  @Override
  public @Nullable BasicValue binaryOperation(
      AbstractInsnNode instruction, BasicValue first, BasicValue second) throws AnalyzerException {
    if (instruction.getOpcode() == Opcodes.AALOAD && (isNode(first) || NULL.equals(first))) {
      return first;
    }
    return super.binaryOperation(instruction, first, second);
  }

  @Override
  public BasicValue naryOperation(AbstractInsnNode instruction, List<? extends BasicValue> values)
      throws AnalyzerException {
    return instruction instanceof MethodInsnNode call && Values.isNullCheck(call)
        ? values.get(0)
        : super.naryOperation(instruction, values);
  }

  @Override
  public BasicValue merge(BasicValue first, BasicValue second) {
    if (first.equals(second) || !first.isReference() || !second.isReference()) {
      return super.merge(first, second);
    }
    if (NULL.equals(first) || NULL.equals(second)) {
      return NULL.equals(first) ? second : first;
    }
    if (isNode(first) && isNode(second)) {
      return NODE;
    }
    return isNode(first) || isNode(second) || EITHER.equals(first) || EITHER.equals(second)
        ? EITHER
        : BasicValue.REFERENCE_VALUE;
  }
}
